"""Supervised engine processes, and the text that goes to and from them. No mathematics."""
