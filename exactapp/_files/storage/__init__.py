"""Saved files. ``stored.ini`` is the closed table of what they may hold."""
