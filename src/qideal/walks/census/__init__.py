"""Many models at once: enumerate, filter, and find each group."""
