"""Formulas, units and numbers: one tree, one parser."""
