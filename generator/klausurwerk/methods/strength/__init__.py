"""Strength of materials: buckling, the design of shafts, and the largest deflection."""
