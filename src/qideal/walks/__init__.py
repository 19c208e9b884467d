"""The application: weighted lattice walks. The modules here are the quadrant model itself, with no engine."""
