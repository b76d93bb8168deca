"""The principle of virtual forces: the terms of the work, the Koppeltafel, and the lines that print them."""
