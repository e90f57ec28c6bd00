"""The exception for bad input, and Excel's error values."""

from enum import StrEnum

from pvt_xl.core.messages import Message, Text


class CellError(StrEnum):
    """The errors that the cell rules give, as Excel spells them."""

    MISSING = "#N/A"
    NOT_A_NUMBER = "#VALUE!"
    IMPOSSIBLE = "#NUM!"


class InputError(ValueError):
    """Bad input. `message` has the cause and the remedy, and ``str(error)`` words it for a Python caller.

    `cell_error` is the error value that a worksheet function shows for it.
    """

    def __init__(self, problem: Text, remedy: Text = "", cell_error: str = CellError.NOT_A_NUMBER) -> None:
        self.message = problem if isinstance(problem, Message) and not remedy else Message(problem, remedy)
        self.cell_error = str(cell_error)
        super().__init__(self.message)

    def prefixed(self, prefix: Text) -> "InputError":
        """The same error, after the name of the function or the file that it is about."""
        return InputError((prefix, ": ", self.message.problem), self.message.remedy, self.cell_error)


class FileError(InputError):
    """Bad input whose message names the file that it is about."""
