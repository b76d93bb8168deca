"""What is asked of a member beyond its ends, worked out after any method: see `asks.py`."""
