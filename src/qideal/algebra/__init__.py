"""The toolkit: ideals, their decomposition, and solutions. Knows nothing of walks."""
