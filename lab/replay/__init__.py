"""Captures of one robot's percepts, and what its world model makes of them."""
