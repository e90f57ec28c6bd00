"""The Excel add-in: building it, installing it and checking it."""

from __future__ import annotations

from pathlib import Path

from pvt_xl.output import check_output, written_whole
from pvt_xl.spreadsheet.addin.self_test import SELF_TEST_NAME, write_self_test
from pvt_xl.spreadsheet.addin.xlam import ADDIN_NAME, write_xlam

FILE_NAMES = (ADDIN_NAME, SELF_TEST_NAME)
PLAIN_FOLDER = "no-python"


def write_addin_files(folder: Path, *, force: bool, plain: bool = False) -> list[Path]:
    """Write an add-in and its self-test workbook into an existing folder, on any system."""
    paths = [folder / name for name in FILE_NAMES]
    for path in paths:
        check_output(path, force=force)
    for path in paths:
        with written_whole(path, force=force) as partial:
            write_xlam(partial, plain=plain) if path.name == ADDIN_NAME else write_self_test(partial)
    return paths
