"""Deletes what `pvt-xl uninstall` cannot, because Windows keeps a running program's files.

    python -I sweep.py JOB      JOB is JSON: "delete" lists files and whole folders, "if_empty" folders

It runs in the Python that the private environment was made from, and outlives the command.
"""

from __future__ import annotations

import contextlib
import json
import shutil
import sys
import time
from pathlib import Path

SECONDS_TO_TRY = 120


def remove(paths: list[Path]) -> list[Path]:
    """Delete files and whole folders, and give those that are still there."""
    for path in paths:
        if path.is_dir():
            shutil.rmtree(path, ignore_errors=True)
        else:
            with contextlib.suppress(OSError):
                path.unlink()
    return [path for path in paths if path.exists()]


def remove_empty(folders: list[Path]) -> None:
    for folder in sorted(folders, reverse=True):
        with contextlib.suppress(OSError):
            folder.rmdir()


def main(job: dict[str, list[str]]) -> None:
    sys.stdin.read()  # ends when the command does
    left, end = [Path(path) for path in job["delete"]], time.monotonic() + SECONDS_TO_TRY
    while (left := remove(left)) and time.monotonic() < end:
        time.sleep(0.5)
    remove_empty([Path(folder) for folder in job["if_empty"]])


if __name__ == "__main__":
    main(json.loads(sys.argv[1]))
