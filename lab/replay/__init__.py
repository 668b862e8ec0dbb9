"""Replays a capture, which is a file of one robot's percepts, through the world model, and measures its errors."""
