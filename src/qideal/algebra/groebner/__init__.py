"""Gröbner bases, and the arithmetic of ideals that rests on them."""
