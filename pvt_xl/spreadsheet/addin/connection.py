"""Reaching the server from Python as the add-in's VBA does: through xlwings' DLL and COM. Windows only."""

from __future__ import annotations

import ctypes
import importlib
import json
import math
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import pvt_xl
from pvt_xl.spreadsheet.addin.settings import Launch

_START, _STOP = 1, -1
_SECONDS_TO_CHECK = 300  # a first run compiles every module, under the eye of a virus scanner
_TRIAL = (200.0, 35.0, 0.8, 600.0)


class LinkError(Exception):
    """Why the server cannot be started or reached."""


class _Variant(ctypes.Structure):
    _fields_ = (
        ("kind", ctypes.c_ushort),
        ("reserved", ctypes.c_ushort * 3),
        ("pointer", ctypes.c_void_p),
        ("record", ctypes.c_void_p),
    )


def server_facts(launch: Launch) -> dict[str, str]:
    """The server's `python` and `xlwings` versions and its `base` installation, once it has loaded every package."""
    command = [str(launch.python), "-I", str(launch.server), "--check"]
    # Not a pipe: any process that Python starts on the way would hold it open, and the wait would never end.
    with tempfile.TemporaryFile() as output:
        try:
            status = subprocess.call(
                command, stdin=subprocess.DEVNULL, stdout=output, stderr=output, timeout=_SECONDS_TO_CHECK
            )
        except OSError as error:
            raise LinkError(f"{launch.python} cannot be run: {error.strerror}") from None
        except subprocess.TimeoutExpired:
            raise LinkError(f"{launch.python} did not load its packages in {_SECONDS_TO_CHECK} seconds") from None
        output.seek(0)
        last_line = output.read().decode("mbcs", "replace").strip().rpartition("\n")[2]
    if status or not last_line.startswith("{"):
        raise LinkError(f"{launch.python} failed: {last_line or f'exit status {status}'}")
    return dict(json.loads(last_line))


@contextmanager
def _running_server(launch: Launch, xlwings_version: str) -> Iterator[Any]:
    pythoncom = importlib.import_module("pythoncom")
    dll = launch.dll(8 * ctypes.sizeof(ctypes.c_void_p), xlwings_version)
    try:
        activate = vars(ctypes)["WinDLL"](str(dll)).XLPyDLLActivateAuto
    except OSError as error:
        raise LinkError(f"{dll} cannot be loaded: {error}") from None
    command = f'"{launch.python}" -I "{launch.server}" $(CLSID)'.encode("mbcs", "replace")
    outcome = _Variant()
    if activate(ctypes.byref(outcome), command, _START):
        raise LinkError(" ".join(ctypes.wstring_at(outcome.pointer).partition("Command:")[0].split()))
    try:
        yield pythoncom.ObjectFromAddress(outcome.pointer, pythoncom.IID_IDispatch)
    except pythoncom.com_error as error:
        raise LinkError(f"the call failed: {error}") from None
    finally:
        activate(ctypes.byref(outcome), command, _STOP)


def trial_call(launch: Launch, xlwings_version: str) -> str:
    """Start a server, have it calculate one bubble point, stop it, and say what it gave."""
    method = 1
    with _running_server(launch, xlwings_version) as server:
        arguments = ("pvt_xl.udfs", "PB_KAMARI", (*_TRIAL, "field"))
        answer = server.Invoke(server.GetIDsOfNames("CallUDF"), 0, method, True, *arguments)
    call, expected = f"PB_KAMARI({','.join(f'{x:g}' for x in _TRIAL)})", pvt_xl.pb_kamari(*_TRIAL)
    if not (isinstance(answer, float) and math.isclose(answer, expected, rel_tol=1e-9)):
        raise LinkError(f"{call} gave {answer!r}, not {expected:.1f}")
    return f"{call} gave {answer:.1f} psia through the DLL and the COM server"
