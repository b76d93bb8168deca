"""The deflection line of a whole beam in one formula, with Föppl's brackets."""
