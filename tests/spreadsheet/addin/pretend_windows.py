"""A Windows whose server is xlwings' real code, in this process."""

from tests.spreadsheet.addin.vba_host import ComError
from tests.support import xlwings_shim


def as_pywin32_gives(value):
    if not isinstance(value, dict):
        return value
    if "error" in value:
        return value["error"]
    if "row" in value:
        return tuple(map(as_pywin32_gives, value["row"]))
    return tuple(tuple(map(as_pywin32_gives, row)) for row in value["rows"])


class PretendWindows:
    def __init__(self):
        self.settings = {"Python": r"C:\A B\python.exe", "Server": r"C:\A B\server.py", "DllFolder": r"C:\A B"}
        self.dll_is_there, self.python_complaint, self.fatal_function = True, None, None
        self.starts, self.calls, self.running = [], [], False

    def get_setting(self, section, key):
        return self.settings.get(key, "")

    def save_setting(self, section, key, text):
        self.settings[key] = text

    def load_library(self, path):
        return self.dll_is_there

    def activate(self, command, mode):
        self.running = mode == 1 and self.python_complaint is None
        if mode == 1:
            self.starts.append(command)
            if not self.running:
                self.settings["StartProblem"] += self.python_complaint
                return (
                    f"Python process exited before it was possible to create the interface object.\nCommand: {command}"
                )
        return ""

    def invoke(self, name, arguments):
        self.running &= arguments[1:2] != [self.fatal_function]
        if not self.running:
            raise ComError("The RPC server is unavailable.")
        self.calls.append(arguments)
        try:
            result = getattr(xlwings_shim.server(), name)(*map(as_pywin32_gives, arguments))
        except AttributeError as error:
            raise ComError(f"{error}\nTraceback...") from None
        if not isinstance(result, list):
            return result
        return {"rows" if isinstance(result[0], list) else "row": result}
