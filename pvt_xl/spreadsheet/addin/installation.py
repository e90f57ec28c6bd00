"""Putting the add-in where Excel loads it, for this user alone, and taking away exactly what was put there."""

from __future__ import annotations

import ctypes
import importlib.metadata
import json
import os
import shutil
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

from pvt_xl.core.errors import InputError
from pvt_xl.output import written_whole
from pvt_xl.spreadsheet.addin import registry, server, sweep
from pvt_xl.spreadsheet.addin.connection import LinkError, server_facts, trial_call
from pvt_xl.spreadsheet.addin.self_test import SELF_TEST_NAME, write_self_test
from pvt_xl.spreadsheet.addin.settings import (
    Launch,
    Settings,
    delete_settings,
    is_from_store,
    read_settings,
    save_settings,
    startup_addin,
)
from pvt_xl.spreadsheet.addin.xlam import read_modules, write_xlam, xlwings_file

WINDOWS_ONLY = "the add-in needs Excel for Windows"
WITHOUT_ADDIN = "use a standalone workbook, or add the functions to your own with: pvt-xl embed BOOK -o OUT"
STORE_PYTHON_REMEDY = "install Python from python.org, then double-click install-addin.cmd"
# install/setup_addin.py leaves this file in the environments that it makes. Any other is the user's, and stays.
_PRIVATE_MARK = "made-for-pvt-xl.txt"
_DETACHED_PROCESS = 0x8


def _for_ansi_calls(path: Path) -> Path:
    """The DLL starts Python through ANSI calls, so a path outside the system's code page goes by its short name."""
    spellings = [str(path)]
    if sys.platform == "win32":
        short = ctypes.create_unicode_buffer(32768)
        ctypes.windll.kernel32.GetShortPathNameW(str(path), short, len(short))
        spellings.append(short.value)
    for text in spellings:
        if text and "$(" not in text and text.encode("mbcs", "replace").decode("mbcs") == text:
            return Path(text)
    raise InputError(
        f"Excel cannot start Python from {path}, because of the characters in that path",
        r"choose a plainly named folder, as in: install-addin.cmd --folder C:\pvt_xl",
    )


def _proven_launch() -> Launch:
    """How to start this Python as the server. It is tried first, so that a bad one never replaces one that works."""
    if is_from_store(sys.base_prefix):
        raise InputError("Excel cannot reach a Python from the Microsoft Store", f"{STORE_PYTHON_REMEDY}")
    version = importlib.metadata.version("xlwings")
    paths = Path(sys.executable), Path(server.__file__), xlwings_file(f"xlwings64-{version}.dll").parent
    launch = Launch(*map(_for_ansi_calls, paths))
    try:
        server_facts(launch)
        trial_call(launch, version)
    except LinkError as error:
        raise InputError(
            f"nothing was installed, because a trial call failed ({error})",
            "double-click install-addin.cmd, which gives pvt-xl an environment of its own",
        ) from None
    return launch


def _make_folders(folder: Path) -> list[Path]:
    """Gives the folders that were not there before."""
    new = [path for path in (folder, *folder.parents) if not path.exists()]
    folder.mkdir(parents=True, exist_ok=True)
    return new


def _joined(*groups: Iterable[Path]) -> tuple[Path, ...]:
    return tuple(dict.fromkeys(path for group in groups for path in group if path.exists()))


def _write_files(launch: Launch, addin: Path, home: Path, *, private: bool) -> Settings:
    files = [addin, home / SELF_TEST_NAME]
    folders = [*_make_folders(addin.parent), *_make_folders(home)]
    # The add-in takes its name last, so the old one stays unless both files could be written.
    with written_whole(addin, force=True) as new_addin, written_whole(files[-1], force=True) as new_self_test:
        write_xlam(new_addin)
        write_self_test(new_self_test)
    if not private:
        return Settings(launch, tuple(files), tuple(folders))
    command = home / "bin" / "pvt-xl.exe"
    command.parent.mkdir(exist_ok=True)
    original = Path(sys.executable).with_name(command.name)
    if not command.exists() or command.read_bytes() != original.read_bytes():  # it may be the running program
        shutil.copyfile(original, command)
    return Settings(launch, (*files, command), (*folders, home, command.parent), (Path(sys.prefix),), (command.parent,))


def install() -> Settings:
    """Install the add-in for the running Python, or replace an earlier installation. Gives what is new."""
    if registry.winreg is None:
        raise InputError(f"{WINDOWS_ONLY}", f"here, {WITHOUT_ADDIN}")
    addin, earlier = startup_addin(), read_settings()
    if addin.exists() and not (earlier and addin in earlier.files) and not read_modules(addin):
        raise InputError(f"{addin} is not this program's add-in", "move it to another folder, then install again")
    launch = _proven_launch()
    earlier = earlier or Settings(launch)
    private = _is_private(Path(sys.prefix))
    home = Path(sys.prefix).parent if private else Path(os.environ["LOCALAPPDATA"], "pvt_xl")
    try:
        new = _write_files(launch, addin, home, private=private)
        lists = ("files", "folders", "environments", "on_path")
        save_settings(Settings(launch, *(_joined(getattr(earlier, x), getattr(new, x)) for x in lists)))
        for folder in new.on_path:
            registry.set_on_path(folder, True)
    except OSError as error:
        raise InputError(
            f"cannot write {error.filename or 'the settings'}: {error.strerror}", "close Excel, then install again"
        ) from None
    if private:
        _retire(earlier, new)
    return new


def _retire(earlier: Settings, new: Settings) -> None:
    """Remove what a new private environment has made useless."""
    for folder in set(earlier.on_path) - set(new.on_path):
        registry.set_on_path(folder, False)
    old = (*earlier.files, *filter(_is_private, earlier.environments))
    sweep.remove([path for path in old if path not in (*new.files, *new.environments)])
    sweep.remove_empty(list(earlier.folders))


def _is_private(environment: Path) -> bool:
    return (environment / _PRIVATE_MARK).exists()


def _remove_after_exit(paths: list[Path], folders: Iterable[Path]) -> None:
    job = json.dumps({"delete": list(map(str, paths)), "if_empty": list(map(str, folders))})
    command = [str(Path(sys.base_prefix, "python.exe")), "-I", sweep.__file__, job]
    signal, _ = os.pipe()  # the other end closes when this process does
    quiet = subprocess.DEVNULL
    subprocess.Popen(
        command, stdin=signal, stdout=quiet, stderr=quiet, cwd=sys.base_prefix, creationflags=_DETACHED_PROCESS
    )


def uninstall() -> list[Path]:
    """Gives what was removed. The environment that this runs in goes a moment after the command ends."""
    settings = read_settings() if registry.winreg else None
    if settings is None:
        return []
    programs = [path for path in settings.files if path.suffix == ".exe" and path.exists()]
    documents = [path for path in settings.files if path.suffix != ".exe" and path.exists()]
    for document in documents:
        if sweep.remove([document]):
            raise InputError(f"cannot remove {document}", "close Excel, then run this again")
    for folder in settings.on_path:
        registry.set_on_path(folder, False)
    delete_settings()
    programs += filter(_is_private, settings.environments)
    sweep.remove_empty(list(settings.folders))
    if programs:
        _remove_after_exit(programs, settings.folders)
    return documents + programs
