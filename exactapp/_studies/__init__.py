"""Studies built on the core: alliances, paradoxes, searches and comparisons."""
