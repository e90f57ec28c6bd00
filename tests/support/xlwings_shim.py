"""xlwings' real Windows code for registering and calling functions, made to run on any system.

Off Windows xlwings' decorators do nothing, so importing `pvt_xl.udfs` proves nothing. Here pywin32 is faked while the
Windows modules load. Values are passed as COM would give them; COM's own marshalling is left to the tests under Wine.
"""

import atexit
import ctypes
import datetime
import importlib
import sys
from functools import cache
from unittest import mock

MODULE = "pvt_xl.udfs"
OMITTED = -2147352572
"""What VBA's Missing arrives as."""
ERRORS = {
    "#NULL!": -2146826288,
    "#DIV/0!": -2146826281,
    "#VALUE!": -2146826273,
    "#REF!": -2146826265,
    "#NAME?": -2146826259,
    "#NUM!": -2146826252,
    "#N/A": -2146826246,
    "#SPILL!": -2146826243,
    "#CALC!": -2146826238,
}
"""What an error cell arrives as."""
_PYWIN32 = (
    *("pythoncom", "pywintypes", "win32api", "win32con", "win32event", "win32gui", "win32process", "win32timezone"),
    *("win32com", "win32com.client", "win32com.server"),
    *("win32com.server.dispatcher", "win32com.server.policy", "win32com.server.util"),
)


def _fake_pywin32():
    fakes = {name: mock.MagicMock(name=name) for name in _PYWIN32}
    for name, fake in fakes.items():
        package, _, leaf = name.rpartition(".")
        if package:
            setattr(fakes[package], leaf, fake)
    fakes["pythoncom"].__file__ = "pythoncom"
    fakes["pywintypes"].configure_mock(TimeType=datetime.datetime, com_error=type("com_error", (Exception,), {}))
    for name in ("CDispatch", "CoClassBaseClass", "DispatchBaseClass"):
        setattr(fakes["win32com.client"], name, type(name, (), {}))

    def unwrap(value):  # a mock would answer, and xlwings would take that answer for the argument
        raise ValueError("not a wrapped Python object")

    fakes["win32com.server.util"].unwrap = unwrap
    return fakes


def _load_windows_code(xlwings):
    fakes = _fake_pywin32()
    sys.modules.update(fakes)
    try:
        with mock.patch.multiple(ctypes, create=True, **{x: mock.MagicMock() for x in ("oledll", "windll", "PyDLL")}):
            windows = importlib.import_module("xlwings._xlwindows")
        udfs = importlib.import_module("xlwings.udfs")
        importlib.import_module("xlwings.com_server")
    finally:
        for name in fakes:
            del sys.modules[name]
    xlwings.engines.add(xlwings.Engine(impl=windows.engine))
    xlwings.func, xlwings.arg, xlwings.ret = udfs.xlfunc, udfs.xlarg, udfs.xlret


@cache
def server():
    """The object that the add-in's VBA calls: ``server().CallUDF(MODULE, name, arguments)``."""
    xlwings = importlib.import_module("xlwings")
    if sys.platform != "win32":
        _load_windows_code(xlwings)
        sys.modules.pop(MODULE, None)  # it may have been imported under the decorators that do nothing
    atexit.unregister(xlwings._xlwindows.cleanup)  # which would end Excel processes
    return xlwings.com_server.XLPython()


def registered_module():
    """`pvt_xl.udfs`, with xlwings' `__xlfunc__` on each function."""
    server()
    return importlib.import_module(MODULE)


def com_value(value):
    """A test's value as COM gives it: a list of rows is a range, a flat list a column, and "#REF!" that error."""
    if isinstance(value, list):
        return tuple(tuple(map(com_value, row if isinstance(row, list) else [row])) for row in value)
    if isinstance(value, str):
        return ERRORS.get(value, value)
    return float(value) if type(value) is int and value != OMITTED else value


def call_raw(name, *arguments):
    """As the VBA calls, with Missing for each argument left off the end. Gives what the VBA gets."""
    count = len(getattr(registered_module(), name).__xlfunc__["args"])
    return server().CallUDF(MODULE, name, (*arguments, *[OMITTED] * (count - len(arguments))))


def call(name, *arguments):
    """:func:`call_raw` of each :func:`com_value`. Gives one cell as itself, and anything else as a list of rows."""
    result = call_raw(name, *map(com_value, arguments))
    return [result] if isinstance(result, list) and not isinstance(result[0], list) else result
