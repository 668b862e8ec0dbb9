"""Reality Sim, after Fu, Moballegh, Rojas, Jin and Wang: realistic camera images for any pose.

`tagging/` finds the pose from which each of a robot's real images was taken, and `database.py` stores them. `views/`
then makes the image for a new pose out of the stored ones.
"""
