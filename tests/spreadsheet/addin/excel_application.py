"""A stand-in for what pyOpenVBA's model of Excel lacks: the calling cell, dialogs, the status bar and files."""

import io
import shutil
from pathlib import Path

import openpyxl
from pyopenvba.interpreter import EMPTY, MISSING, VBAErrorValue, VBAObject, VBARuntimeError, member, method
from pyopenvba.interpreter._objects import setter


class _Book(VBAObject):
    def __init__(self, application, file):
        self.application, self.file = application, file

    @member
    def Name(self):
        return self.file.name

    @member
    def Path(self):
        return str(self.file.parent)

    @method
    def SaveCopyAs(self, path):
        shutil.copy(self.file, self.application.local(path))
        return EMPTY


class _Books(VBAObject):
    def __init__(self, application):
        self.application, self.real = application, application.model.vba_get("Workbooks")

    @member
    def Count(self):
        return self.real.vba_get("Count")

    @method
    def Add(self, template=MISSING):
        if template is MISSING:
            return self.real.vba_get("Add")
        if not (path := self.application.local(template)).is_file():
            raise VBARuntimeError(1004, f"Sorry, we couldn't find {template}")
        self.application.opened.append(
            openpyxl.load_workbook(io.BytesIO(path.read_bytes()), read_only=True, data_only=True)
        )
        return EMPTY


class Application(VBAObject):
    """`answers` are what the user gives in each dialog. `on_status` is called when the status bar changes."""

    def __init__(self, model, dynamic_arrays):
        self.model, self.dynamic_arrays = model, dynamic_arrays
        self.caller, self.recalculations, self.local = VBAErrorValue(2023), 0, Path
        self.selection, self.book, self.addin = EMPTY, None, None
        self.answers, self.opened, self.statuses, self.on_status, self.in_wizard = [], [], [], None, None

    @member
    def Caller(self):
        return self.caller

    @member
    def Workbooks(self):
        return _Books(self)

    @member
    def ActiveWorkbook(self):
        return _Book(self, self.book)

    @member
    def ThisWorkbook(self):
        return _Book(self, self.addin)

    @member
    def Selection(self):
        return self.selection

    @member
    def ActiveCell(self):
        return self.selection

    @member
    def PathSeparator(self):
        return "/"

    @member
    def WorksheetFunction(self):
        return self

    @member
    def StatusBar(self):
        return self.statuses[-1]

    @setter("StatusBar")
    def _set_status(self, text):
        self.statuses.append(text)
        if self.on_status and text:
            self.on_status()

    @member
    def EnableCancelKey(self):
        return EMPTY

    @setter("EnableCancelKey")
    def _set_cancel_key(self, mode):
        self.cancel_key = int(mode)

    @method
    def Dialogs(self, _number):
        return self

    @method
    def Show(self):
        self.in_wizard(self.selection)
        return True

    @method
    def InputBox(
        self, prompt, title, default=MISSING, left=MISSING, top=MISSING, file=MISSING, topic=MISSING, kind=MISSING
    ):
        return self.answers.pop(0)

    @method
    def GetSaveAsFilename(self, suggestion, kinds):
        return self.answers.pop(0)

    @method
    def GetOpenFilename(self):
        return self.answers.pop(0)

    @method
    def Unique(self, value):
        if not self.dynamic_arrays:
            raise VBARuntimeError(438, "Object doesn't support this property or method")
        return value

    @method
    def Volatile(self):
        return EMPTY

    @method
    def CalculateFull(self):
        self.recalculations += 1
        return EMPTY
