"""The deflection line of a beam from EI w'''' = q."""
