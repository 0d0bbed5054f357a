"""Turns what users type into exact numbers."""
