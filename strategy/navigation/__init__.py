"""The way round obstacles."""
