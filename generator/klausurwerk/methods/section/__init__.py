"""Cross-sections: their properties, skew bending, and the shear centre."""
