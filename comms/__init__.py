"""Bytes: framing, S-expressions, percepts, actions, the monitor stream and the say codec."""
