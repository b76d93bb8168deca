"""A plane stress state: rosette, Hooke's law, transformation, principal and equivalent stresses."""
