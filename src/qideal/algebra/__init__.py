"""Polynomials and ideals: reading, Gröbner bases and decomposition. Knows nothing of walks."""
