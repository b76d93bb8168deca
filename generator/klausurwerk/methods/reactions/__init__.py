"""Support reactions and hinge forces of a determinate structure, by cutting it into free bodies."""
