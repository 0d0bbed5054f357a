"""Elections in many districts."""

__all__: list[str] = []
