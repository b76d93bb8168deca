"""Mohr's analogy: deformations as the section forces of an adjoint beam."""
