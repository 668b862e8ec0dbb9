"""Training the skills of the T1 in MuJoCo."""
