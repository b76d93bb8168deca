"""Simulated handwriting and a simulated copier, for the demo, the tests and the benchmark."""
