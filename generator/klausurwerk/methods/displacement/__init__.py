"""The displacement method for members that do not stretch (Drehwinkelverfahren)."""
