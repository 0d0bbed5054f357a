"""What a result knows of storage: its parts, its provenance, and that it can be saved."""
