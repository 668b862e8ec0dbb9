"""The arena, Eleven's built-in replacement for SimSpark: physics, sensors, referee and ports. See `simulation.py`."""
