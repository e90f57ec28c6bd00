"""The little that the installer and the doctor need of the Windows registry. Only the user's own keys are written."""

from __future__ import annotations

import contextlib
import ctypes
import importlib
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

winreg: Any = importlib.import_module("winreg") if sys.platform == "win32" else None
_PATH_KEY = "Environment"


def values(key: str, *, machine: bool = False) -> dict[str, Any]:
    """A key's values by name in lower case; none if it is absent or unreadable."""
    try:
        with winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE if machine else winreg.HKEY_CURRENT_USER, key) as opened:
            entries = [winreg.EnumValue(opened, index) for index in range(winreg.QueryInfoKey(opened)[1])]
    except OSError:
        return {}
    return {name.lower(): value for name, value, _ in entries}


def write(key: str, texts: Mapping[str, str]) -> None:
    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, key) as opened:
        for name, text in texts.items():
            winreg.SetValueEx(opened, name, 0, winreg.REG_SZ, text)


def delete(key: str) -> None:
    """Windows refuses to delete a key that has keys under it, and then it stays."""
    with contextlib.suppress(OSError):
        winreg.DeleteKey(winreg.HKEY_CURRENT_USER, key)


def set_on_path(folder: Path, wanted: bool) -> None:
    """Add a folder to the end of the user's PATH, or take it off, leaving the other entries as they are written."""
    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, _PATH_KEY) as key:
        try:
            text, kind = winreg.QueryValueEx(key, "Path")
        except FileNotFoundError:
            text, kind = "", winreg.REG_EXPAND_SZ
        entries = text.split(";") if text else []
        others = [entry for entry in entries if Path(entry) != folder]
        if wanted == (others != entries):
            return
        if changed := [*others, str(folder)] if wanted else others:
            winreg.SetValueEx(key, "Path", 0, kind, ";".join(changed))
        else:
            winreg.DeleteValue(key, "Path")
    if sys.platform == "win32":  # without this message, new terminals get the old PATH until the next sign-in
        every_window, setting_changed, skip_hung_windows, milliseconds = 0xFFFF, 0x1A, 2, 1000
        notify = ctypes.windll.user32.SendMessageTimeoutW
        notify(every_window, setting_changed, 0, _PATH_KEY, skip_hung_windows, milliseconds, None)
