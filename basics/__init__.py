"""Plumbing with no soccer in it: errors, files, YAML documents, compiled kernels."""
