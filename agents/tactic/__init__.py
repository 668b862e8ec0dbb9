"""A user's own tactic: what it may replace, how its file is loaded, and the guard round its code."""
