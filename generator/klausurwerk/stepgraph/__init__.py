"""A solution as a graph of steps in plain numbers. A build writes it into the key, and grading reads it from there."""
