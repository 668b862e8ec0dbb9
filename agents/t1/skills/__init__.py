"""The learned skills of the T1. Training and play run these same kernels."""
