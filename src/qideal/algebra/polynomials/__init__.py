"""Rings, and the plain values that all layers pass: a system of polynomials, and a Gröbner basis."""
