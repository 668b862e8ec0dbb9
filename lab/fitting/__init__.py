"""Fits two models of the strategy to recorded games: who wins a race for the ball, and what a position is worth."""
