"""The Booster T1: its body, world and motion."""
