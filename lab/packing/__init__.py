"""`eleven pack`: a team, with all that it needs to play, in one folder for a tournament."""
