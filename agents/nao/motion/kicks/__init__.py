"""Kicks from standing. Each is written for the left foot, and mirrored for the right."""
