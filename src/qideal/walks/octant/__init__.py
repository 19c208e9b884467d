"""Weighted walks in the octant: the paper's method, one dimension up. docs/octant.md has the mathematics."""
