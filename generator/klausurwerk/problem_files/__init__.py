"""Readers of a lecturer's problem files and own templates."""
