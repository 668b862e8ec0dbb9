"""Importing, checking and drawing formation files."""
