"""A former name, until the tests have moved."""
