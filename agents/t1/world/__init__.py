"""What a T1 believes. The server tells it its own pose; the ball and the other players come from vision."""
