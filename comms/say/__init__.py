"""The team's message: its fields, its codecs, and the turns in which players speak."""
