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
    """Write the template workbooks and both Excel add-ins to a folder. The plain add-in goes in DIR/no-python."""
    from pvt_xl.spreadsheet.addin import FILE_NAMES, PLAIN_FOLDER, write_addin_files
    from pvt_xl.spreadsheet.workbooks.templates import templates

    addins = {} if templates_only else {folder: False, folder / PLAIN_FOLDER: True}
    _make_folder(folder)
    for path in (*(x / name for x in addins for name in FILE_NAMES), *(folder / x.file_name for x in templates())):
        if path.parent.exists():
            check_output(path, force=force)
    for place, plain in addins.items():
        _make_folder(place)
        for path in write_addin_files(place, force=force, plain=plain):
            print(f"Wrote {path}", flush=True)
    for template in templates():
        with written_whole(folder / template.file_name, force=force) as partial:
            template.write(partial)
        print(f"Wrote {folder / template.file_name}", flush=True)


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}", "choose another name") from None
