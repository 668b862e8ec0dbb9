"""Formations: where each role stands for any position of the ball."""
