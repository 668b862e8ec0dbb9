"""Trying the NAO's keyframes and kicks, on the arena or on a real server."""
