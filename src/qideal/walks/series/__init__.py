"""Generating functions: counting, guessing, and the formulas that the group gives."""
