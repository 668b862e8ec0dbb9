"""The NAO on SimSpark: its body, its world model and its motions."""
