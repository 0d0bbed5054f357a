"""How a derivation looks: its formulas, their line breaks, and its prose."""
