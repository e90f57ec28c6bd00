"""What the add-in starts, and what the installer put where. Kept in the registry key that VBA's GetSetting reads."""

from __future__ import annotations

import os
from dataclasses import dataclass
from pathlib import Path

from pvt_xl.spreadsheet.addin import registry
from pvt_xl.spreadsheet.addin.xlam import ADDIN_NAME

_APPLICATION_KEY = r"Software\VB and VBA Program Settings\pvt_xl"
SETTINGS_KEY = _APPLICATION_KEY + r"\Add-in"
_LIST_SEPARATOR = "|"  # no Windows path holds one


def startup_addin() -> Path:
    """Excel opens every file of this folder when it starts, and trusts it by default."""
    return Path(os.environ["APPDATA"], "Microsoft", "Excel", "XLSTART", ADDIN_NAME)


def is_from_store(path: str) -> bool:
    return "\\windowsapps\\" in path.lower()


@dataclass(frozen=True)
class Launch:
    python: Path
    server: Path
    dll_folder: Path

    def dll(self, bits: int, xlwings_version: str) -> Path:
        return self.dll_folder / f"xlwings{bits}-{xlwings_version}.dll"


@dataclass(frozen=True)
class Settings:
    """`files` and `environments` are ours to delete; `folders` were made by us, and go only if they are empty."""

    launch: Launch
    files: tuple[Path, ...] = ()
    folders: tuple[Path, ...] = ()
    environments: tuple[Path, ...] = ()
    on_path: tuple[Path, ...] = ()


_LAUNCH_VALUES = {"python": "Python", "server": "Server", "dll_folder": "DllFolder"}
_LIST_VALUES = {"files": "Files", "folders": "Folders", "environments": "Environments", "on_path": "OnPath"}


def read_settings() -> Settings | None:
    saved = {name: str(value) for name, value in registry.values(SETTINGS_KEY).items()}
    if not saved:
        return None
    launch = Launch(**{field: Path(saved.get(name.lower(), "")) for field, name in _LAUNCH_VALUES.items()})
    lists = {field: saved.get(name.lower(), "").split(_LIST_SEPARATOR) for field, name in _LIST_VALUES.items()}
    return Settings(launch, **{field: tuple(map(Path, filter(None, paths))) for field, paths in lists.items()})


def save_settings(settings: Settings) -> None:
    launch = {name: str(getattr(settings.launch, field)) for field, name in _LAUNCH_VALUES.items()}
    lists = {name: _LIST_SEPARATOR.join(map(str, getattr(settings, field))) for field, name in _LIST_VALUES.items()}
    registry.write(SETTINGS_KEY, launch | lists)


def delete_settings() -> None:
    registry.delete(SETTINGS_KEY)
    registry.delete(_APPLICATION_KEY)
