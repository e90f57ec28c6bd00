"""``pvt-xl build``."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from pvt_xl.core.errors import InputError
from pvt_xl.output import check_output, written_whole


def build_command(
    folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to write. It is created if need be.")],
    templates_only: Annotated[bool, typer.Option("--templates-only", help="Leave out the add-in's files.")] = False,
    force: Annotated[bool, typer.Option("--force", help="Replace files of the same names.")] = False,
) -> None:
    """Write the template workbooks and the Excel add-in to a folder, on any system."""
    from pvt_xl.spreadsheet.addin import FILE_NAMES, write_addin_files
    from pvt_xl.spreadsheet.workbooks.templates import templates

    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}", "choose another name") from None
    for name in (*(() if templates_only else FILE_NAMES), *(template.file_name for template in templates())):
        check_output(folder / name, force=force)
    for path in () if templates_only else write_addin_files(folder, force=force):
        print(f"Wrote {path}", flush=True)
    for template in templates():
        with written_whole(folder / template.file_name, force=force) as partial:
            template.write(partial)
        print(f"Wrote {folder / template.file_name}", flush=True)
