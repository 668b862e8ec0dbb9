"""Rendered images that stand in for the pictures of a real robot."""
