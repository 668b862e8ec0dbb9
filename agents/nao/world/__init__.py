"""What a player believes about the match: its pose, the ball, the other players."""
