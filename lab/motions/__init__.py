"""Importing, writing and rehearsing motion files."""
