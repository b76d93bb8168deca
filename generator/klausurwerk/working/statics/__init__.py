"""The forces of a determinate structure by equilibrium: free bodies, the order of their equations, and load cases."""
