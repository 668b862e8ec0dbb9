"""Playing one match: in one process, or on real ports with the inspector."""
