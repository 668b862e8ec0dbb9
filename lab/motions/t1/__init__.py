"""Trying the T1's keyframes in MuJoCo."""
