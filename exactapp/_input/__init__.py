"""Turns what users type into exact numbers."""

from .ground_types import keep_exact_in_sympy

keep_exact_in_sympy()
