"""Reads handwritten numbers. It needs the extra `scan`, and training/train.py makes its weights."""
