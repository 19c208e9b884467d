"""Minimal primes and primary decomposition, and the checks of both."""
