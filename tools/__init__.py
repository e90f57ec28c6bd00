"""Generators of the committed files."""
