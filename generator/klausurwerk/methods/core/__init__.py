"""What all methods share: the problem, the worksheet on which it is worked, and the record of its steps."""
