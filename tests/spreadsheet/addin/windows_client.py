"""Runs in Windows Python under Wine, in Excel's place: loads the real xlwings DLL and calls the real COM server.

Each line of standard input is a JSON request, [method, arguments...]. It builds its own VARIANTs, because pywin32
cannot send an error cell. vba_host.py describes the values.
"""

import ctypes
import json
import sys
import time
import winreg
from ctypes import byref, c_long, c_uint, c_ulong, c_ushort, c_void_p, c_wchar_p

EMPTY, INTEGER, DOUBLE, TEXT, ERROR, BOOLEAN, VARIANT, ARRAY = 0, 3, 5, 8, 10, 11, 12, 0x2000
SETTINGS = "Software\\VB and VBA Program Settings\\"
automation = ctypes.WinDLL("oleaut32")
automation.SysAllocString.restype = automation.SafeArrayCreate.restype = c_void_p


class Payload(ctypes.Union):
    _fields_ = (("integer", c_long), ("double", ctypes.c_double), ("pointer", c_void_p), ("room", c_void_p * 2))


class Variant(ctypes.Structure):
    _fields_ = (("kind", c_ushort), ("reserved", c_ushort * 3), ("payload", Payload))


class Parameters(ctypes.Structure):
    _fields_ = (("values", c_void_p), ("names", c_void_p), ("count", c_uint), ("name_count", c_uint))


class Failure(ctypes.Structure):
    _fields_ = (("code", c_ulong), ("source", c_wchar_p), ("description", c_wchar_p), ("rest", c_void_p * 5))


def packed(value):
    if isinstance(value, dict) and "error" not in value:
        return packed_array(value)
    if value is None:
        kind, payload = EMPTY, Payload()
    elif isinstance(value, dict):
        kind, payload = ERROR, Payload(integer=value["error"])
    elif isinstance(value, bool):
        kind, payload = BOOLEAN, Payload(integer=-value)
    elif isinstance(value, str):
        kind, payload = TEXT, Payload(pointer=automation.SysAllocString(value))
    else:
        kind, payload = DOUBLE, Payload(double=value)
    return Variant(kind=kind, payload=payload)


def packed_array(value):
    """As VBA has them: Array() counts from 0, and a range's values from 1."""
    if "row" in value:
        bounds, cells = [len(value["row"]), 0], {(i,): cell for i, cell in enumerate(value["row"])}
    else:
        rows = value["rows"]
        bounds = [len(rows), 1, len(rows[0]), 1]
        cells = {(i, j): cell for i, row in enumerate(rows, 1) for j, cell in enumerate(row, 1)}
    array = c_void_p(automation.SafeArrayCreate(VARIANT, len(bounds) // 2, (c_long * 4)(*bounds)))
    for place, cell in cells.items():
        automation.SafeArrayPutElement(array, (c_long * 2)(*place), byref(packed(cell)))
    return Variant(kind=ARRAY | VARIANT, payload=Payload(pointer=array))


def unpacked(variant):
    payload = variant.payload
    if variant.kind & ARRAY:
        return unpacked_array(c_void_p(payload.pointer))
    if variant.kind == TEXT:
        return ctypes.wstring_at(payload.pointer) if payload.pointer else ""
    simple = {EMPTY: None, INTEGER: payload.integer, DOUBLE: payload.double, BOOLEAN: bool(payload.integer & 0xFFFF)}
    return simple[variant.kind]


def unpacked_array(array):
    def indices(dimension):
        first, last = c_long(), c_long()
        automation.SafeArrayGetLBound(array, dimension, byref(first))
        automation.SafeArrayGetUBound(array, dimension, byref(last))
        return range(first.value, last.value + 1)

    def cell(*place):
        automation.SafeArrayGetElement(array, (c_long * 2)(*place), byref(item := Variant()))
        return unpacked(item)

    if automation.SafeArrayGetDim(array) == 1:
        return {"row": [cell(i) for i in indices(1)]}
    return {"rows": [[cell(i, j) for j in indices(2)] for i in indices(1)]}


class Client:
    def get_setting(self, section, key):
        try:
            with winreg.OpenKey(winreg.HKEY_CURRENT_USER, SETTINGS + section) as opened:
                return winreg.QueryValueEx(opened, key)[0]
        except FileNotFoundError:
            return ""

    def save_setting(self, section, key, text):
        with winreg.CreateKey(winreg.HKEY_CURRENT_USER, SETTINGS + section) as opened:
            winreg.SetValueEx(opened, key, 0, winreg.REG_SZ, text)

    def load_library(self, path):
        try:
            self.dll = ctypes.WinDLL(path)
        except OSError:
            return False
        return True

    def activate(self, command, mode):
        """Gives the DLL's complaint, or nothing."""
        outcome = Variant()
        if self.dll.XLPyDLLActivateAuto(byref(outcome), command.encode("mbcs"), mode):
            return unpacked(outcome)
        self.server = c_void_p(outcome.payload.pointer)
        return ""

    def _prepared(self, name, arguments):
        """A late-bound call, which asks for the method's number each time, as VBA does."""
        ids_of_names = ctypes.WINFUNCTYPE(c_long, c_void_p, c_void_p, c_uint, c_ulong, c_void_p)(5, "GetIDsOfNames")
        invoke = ctypes.WINFUNCTYPE(c_long, c_long, c_void_p, c_ulong, c_ushort, *[c_void_p] * 4)(6, "Invoke")
        values = (Variant * len(arguments))(*map(packed, reversed(arguments)))
        no_interface, method_or_property = (ctypes.c_byte * 16)(), 3

        def call():
            number, result, failure = c_long(), Variant(), Failure()
            parameters = Parameters(ctypes.addressof(values), None, len(values), 0)
            outputs = byref(result), byref(failure), byref(c_uint())
            status = ids_of_names(self.server, no_interface, byref(c_wchar_p(name)), 1, 0, byref(number)) or invoke(
                self.server, number, no_interface, 0, method_or_property, byref(parameters), *outputs
            )
            if status:
                raise OSError(failure.description or f"Automation error {status & 0xFFFFFFFF:#x}")
            return result

        return call

    def invoke(self, name, arguments):
        return unpacked(self._prepared(name, arguments)())

    def seconds_for(self, name, calls):
        """The time of these calls. Making and reading the VARIANTs is left out, as Excel holds values that way."""
        prepared = [self._prepared(name, arguments) for arguments in calls]
        start = time.perf_counter()
        for call in prepared:
            automation.VariantClear(byref(call()))
        return time.perf_counter() - start

    def run(self, code):
        """Python statements, which may set `result`."""
        exec(code, scope := {})
        return scope.get("result")


if __name__ == "__main__":
    ctypes.windll.ole32.CoInitialize(None)
    client = Client()
    for line in sys.stdin:
        method, *arguments = json.loads(line)
        try:
            reply = {"value": getattr(client, method)(*arguments)}
        except OSError as error:
            reply = {"failure": str(error)}
        print(json.dumps(reply), flush=True)
