"""Explains a script: finds the cheapest story of slips that gives its boxes, and charges each slip once."""
