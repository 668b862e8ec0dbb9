"""Training the skills of the NAO on the arena's physics."""
