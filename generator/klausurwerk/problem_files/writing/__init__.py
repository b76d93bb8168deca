"""Writes models as the entries of their problem files, in symbols. Reading those gives the same model again."""
