"""Primary decomposition."""
