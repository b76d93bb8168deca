"""The document tree and the German wording that fills it."""
