"""Tuning the motions of the NAO, on the arena or on a real server."""
