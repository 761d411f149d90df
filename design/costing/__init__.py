"""The bill of quantities, and what it costs at the user's rates."""
