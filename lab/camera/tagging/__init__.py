"""Finding the pose of each image from the field lines in it."""
