"""The one exception that means "the input is wrong", and Excel's error values."""

from enum import StrEnum

from pvt_xl.core.messages import Message, Text


class InputError(ValueError):
    """Bad input. Its `message` names the cause and the remedy, and ``str(error)`` words it for a Python caller."""

    def __init__(self, problem: Text, remedy: Text = "") -> None:
        self.message = problem if isinstance(problem, Message) and not remedy else Message(problem, remedy)
        super().__init__(self.message)


class CellError(StrEnum):
    """The errors that the cell rules give, as Excel spells them."""

    MISSING = "#N/A"
    NOT_A_NUMBER = "#VALUE!"
    IMPOSSIBLE = "#NUM!"


def listed(items: list[str]) -> str:
    """For a message: "T, API and GG"."""
    return " and ".join(filter(None, (", ".join(items[:-1]), items[-1])))
