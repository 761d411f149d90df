"""From the bars that the checks chose to bent bars in the concrete."""
