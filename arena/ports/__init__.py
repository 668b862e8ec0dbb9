"""Serves the simulation on SimSpark's two TCP ports, for agents and for monitors. Start at `server.py`."""
