"""A rigid body on elastic rods: equilibrium, the law of the rods, and compatibility from a Verschiebungsplan."""
