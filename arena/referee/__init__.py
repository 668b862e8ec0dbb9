"""The rules of SimSpark (rcssserver3d 0.7.3), as plain functions of a `Game`. Start at `ruling.py`."""
