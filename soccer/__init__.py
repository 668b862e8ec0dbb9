"""The facts of the game: geometry, the field, play modes, the competitions and the two robots."""
