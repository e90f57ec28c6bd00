"""The one exception that means "the input is wrong", and Excel's error values."""

from enum import StrEnum


class InputError(ValueError):
    """Bad input. The message names the cause and the remedy, and is shown to the user as it is."""


class CellError(StrEnum):
    """The errors that the cell rules give, as Excel spells them."""

    MISSING = "#N/A"
    NOT_A_NUMBER = "#VALUE!"
    IMPOSSIBLE = "#NUM!"


def listed(items: list[str]) -> str:
    """For a message: "T, API and GG"."""
    return " and ".join(filter(None, (", ".join(items[:-1]), items[-1])))
