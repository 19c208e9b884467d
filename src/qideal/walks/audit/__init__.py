"""Recompute Kauers and Yatchak's paper, claim by claim."""
