"""Makes the image for a new pose out of stored ones. Start at `reality_sim.py`."""
