"""Verdicts on answers. Reads the key and nothing else of an exam."""
