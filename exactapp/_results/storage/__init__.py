"""Results in JSON files: plain data only, with nothing evaluated or imported by name."""
