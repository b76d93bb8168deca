"""Figures as scenes of plain shapes."""
