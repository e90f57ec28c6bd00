"""Simulator decks: their PVT keywords, as tables and as a sheet of samples."""
