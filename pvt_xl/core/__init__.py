"""Expressions, quantities, units and the Correlation type. Depends on numpy only."""
