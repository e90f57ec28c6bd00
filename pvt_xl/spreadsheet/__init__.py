"""Formulas, worksheet functions, the add-in and the workbooks."""
