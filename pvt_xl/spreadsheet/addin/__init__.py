"""The Excel add-in: building it, installing it and checking it."""

from __future__ import annotations

from pathlib import Path

from pvt_xl.output import check_output, written_whole
from pvt_xl.spreadsheet.addin.self_test import SELF_TEST_NAME, write_self_test
from pvt_xl.spreadsheet.addin.xlam import ADDIN_NAME, write_xlam

_WRITERS = {ADDIN_NAME: write_xlam, SELF_TEST_NAME: write_self_test}
FILE_NAMES = tuple(_WRITERS)


def write_addin_files(folder: Path, *, force: bool) -> list[Path]:
    """Write the add-in and its self-test workbook into an existing folder, on any system."""
    paths = [folder / name for name in FILE_NAMES]
    for path in paths:
        check_output(path, force=force)
    for path in paths:
        with written_whole(path, force=force) as partial:
            _WRITERS[path.name](partial)
    return paths
