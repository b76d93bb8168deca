"""A built exam in the formats of other systems."""
