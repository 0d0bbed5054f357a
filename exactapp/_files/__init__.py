"""Vote tables from files, and the elections that ship with the package."""
