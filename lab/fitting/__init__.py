"""Fitting the worth of a position and the race for the ball to recorded games."""
