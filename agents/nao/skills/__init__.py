"""The NAO's learned skills: the run, the strike and the pose filter."""
