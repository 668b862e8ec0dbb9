"""From an intent to a motion request: going somewhere, kicking, conducting the ball."""
