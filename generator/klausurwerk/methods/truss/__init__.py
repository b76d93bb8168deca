"""Trusses by joint equilibrium and the principle of virtual forces."""
