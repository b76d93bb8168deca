"""Reads one answer and judges it on its own."""
