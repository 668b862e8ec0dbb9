"""The bytes that travel: the two servers' percepts, actions and monitor streams, and the team's say message."""
