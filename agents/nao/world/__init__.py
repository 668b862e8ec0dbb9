"""What a NAO believes about the match: its own pose, the ball and the other players. Start at `model.py`."""
