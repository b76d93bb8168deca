"""Draws many variants of a template, and reports on them."""
