"""The path by which released versions imported `agents.situation`."""

from agents.situation import FRESH_TRACK, LOST, OLD_TRACK, Situation

__all__ = ["FRESH_TRACK", "LOST", "OLD_TRACK", "Situation"]
