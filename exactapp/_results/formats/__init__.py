"""Tables as plain text, Markdown, HTML and data."""
