"""Drills: one situation, played many times with whole players and real physics."""
