"""N, Q and M of a determinate structure, by cutting each of its regions."""
