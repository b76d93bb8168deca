"""Formulas as boxes on a page, independent of the PDF engine."""
