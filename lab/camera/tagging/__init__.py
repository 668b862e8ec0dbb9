"""Finds the pose from which each image was taken, by the field lines in it. Start at `tagger.py`."""
