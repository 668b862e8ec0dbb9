"""Turns a motion request into the NAO's joint speeds. Start at `system.py`."""
