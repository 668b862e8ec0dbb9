"""What observers get to see of the team: the log, the recorder and the inspector."""
