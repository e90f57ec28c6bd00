"""Bulk recalculation: any functions over the rows of users' files, a block at a time."""
