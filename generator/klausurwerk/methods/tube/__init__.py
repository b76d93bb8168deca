"""Stresses at a point of a thin-walled tube."""
