"""A fluid as a file for another program."""
