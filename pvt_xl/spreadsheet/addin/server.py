"""The process that Excel starts: xlwings' COM server, with our functions loaded.

    python -I server.py CLSID     serve until Excel closes
    python -I server.py --check   load everything, and print what was loaded as JSON

It is run by its path, not as part of the package, so that it can report a package that fails to import.
It always ends through os._exit: at a normal exit xlwings kills every Excel process that shows no workbook.
"""

from __future__ import annotations

import contextlib
import importlib
import json
import os
import sys
import threading
import traceback
from typing import Any, NoReturn

# Excel is frozen while it waits for the server, and the DLL alone would wait for two minutes.
SECONDS_TO_LOAD = 30
SECONDS_TO_BE_REACHED = 10


def fail(reason: str) -> NoReturn:
    """Leave the reason where the add-in's VBA reads it."""
    try:
        print(reason, file=sys.stderr, flush=True)
        winreg = importlib.import_module("winreg")
        settings = r"Software\VB and VBA Program Settings\pvt_xl\Add-in"
        with winreg.OpenKey(winreg.HKEY_CURRENT_USER, settings, 0, winreg.KEY_SET_VALUE) as key:
            winreg.SetValueEx(key, "StartProblem", 0, winreg.REG_SZ, reason[:500])
    finally:
        os._exit(1)


def deadline(seconds: float, reason: str) -> threading.Timer:
    timer = threading.Timer(seconds, fail, [reason])
    timer.daemon = True
    timer.start()
    return timer


def load() -> Any:
    os.chdir(sys.prefix)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    importlib.import_module("pvt_xl.udfs")
    return importlib.import_module("xlwings.com_server")


def check() -> None:
    load()
    facts = {"python": sys.version.split()[0], "base": sys.base_prefix, "xlwings": sys.modules["xlwings"].__version__}
    print(json.dumps(facts), flush=True)


def serve(clsid: str) -> None:
    loading = deadline(SECONDS_TO_LOAD, f"its packages took more than {SECONDS_TO_LOAD} seconds to load.")
    com_server = load()
    loading.cancel()
    waiting = deadline(
        SECONDS_TO_BE_REACHED, "Excel could not connect to it, as happens with Microsoft Store versions."
    )
    make_service = com_server.XLPython

    def reached() -> Any:
        waiting.cancel()
        return make_service()

    com_server.XLPython = reached
    with contextlib.redirect_stdout(None):
        com_server.serve(clsid)


def main(argument: str) -> NoReturn:
    try:
        if argument == "--check":
            check()
        else:
            serve(argument)
    except BaseException as error:
        fail(" ".join("".join(traceback.format_exception_only(error)).split()))
    os._exit(0)


if __name__ == "__main__":
    main(sys.argv[1])
