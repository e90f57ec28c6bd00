"""The function gallery."""
