"""Prove that a series is algebraic, and check such a proof. docs/algebraic.md has the mathematics."""
