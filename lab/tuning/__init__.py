"""Searching tactical settings against drills or matches."""
