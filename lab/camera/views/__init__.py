"""Making the image for a new pose from stored ones."""
