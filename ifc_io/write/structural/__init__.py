"""The structural analysis model, member by member."""
