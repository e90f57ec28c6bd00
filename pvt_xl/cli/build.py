"""``pvt-xl build``."""

from __future__ import annotations

import tempfile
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
    from pvt_xl.spreadsheet.addin import write_addin_files
    from pvt_xl.spreadsheet.workbooks.templates import templates

    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot make the folder {folder}: {error.strerror}; choose another name") from None
    # The add-in's files are made aside, so that a name that is taken stops the command before anything is written.
    with tempfile.TemporaryDirectory() as scratch:
        made = [] if templates_only else write_addin_files(Path(scratch), force=False)
        add_in = {path.name: path.read_bytes() for path in made}
    for name in (*add_in, *(template.file_name for template in templates())):
        check_output(folder / name, force=force)
    for name, content in add_in.items():
        with written_whole(folder / name, force=force) as partial:
            partial.write_bytes(content)
        print(f"Wrote {folder / name}", flush=True)
    for template in templates():
        with written_whole(folder / template.file_name, force=force) as partial:
            template.write(partial)
        print(f"Wrote {folder / template.file_name}", flush=True)
