"""Castigliano's theorem: displacements and redundants as derivatives of the strain energy."""
