"""A rendered stand-in for the pictures of a real robot."""
