"""Sketches and plots as SVG. Their figures come from the functions that the checks call."""
