"""The points of a system that has finitely many, and components over the complex numbers."""
