"""Tuning the keyframe motions of the T1 in MuJoCo."""
