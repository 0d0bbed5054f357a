"""Result types, and their text, LaTeX, HTML and data forms."""
