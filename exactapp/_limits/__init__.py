"""Generic and random shares: the limit laws of Sections 3, 6, 7, 9 and 10."""
