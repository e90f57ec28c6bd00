"""``pvt-xl embed``."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

import typer

from pvt_xl.cli.options import Force, ModelFiles, load_models
from pvt_xl.cli.terminal import printable
from pvt_xl.core.correlation import model_warnings
from pvt_xl.core.errors import InputError
from pvt_xl.core.messages import Message, counted
from pvt_xl.fluid.fluid_file import load_fluid
from pvt_xl.output import free_name, written_whole
from pvt_xl.spreadsheet.embed import Outcome, embed
from pvt_xl.spreadsheet.embed.package import open_package
from pvt_xl.spreadsheet.embed.report import embed_report
from pvt_xl.spreadsheet.lambdas.definition import DefinedName


def embed_command(
    book: Annotated[Path, typer.Argument(help="Your .xlsx or .xlsm workbook. It is not changed.", readable=False)],
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="The copy to write. Default: BOOK-pvt, beside BOOK.")
    ] = None,
    model: ModelFiles = None,
    fluid: Annotated[
        list[Path] | None,
        typer.Option(
            "--fluid", metavar="FILE", help="A saved fluid, for LAMBDAs such as A1_BO(P,[T]). Repeat it for more."
        ),
    ] = None,
    relink: Annotated[
        list[str] | None, typer.Option(metavar="FILE", help="The add-in's file name, if BOOK used a renamed copy.")
    ] = None,
    force: Force = False,
) -> None:
    """Add the functions to a copy of your workbook as named LAMBDAs, for Excel 365 or 2024 with no add-in."""
    from pvt_xl.spreadsheet.lambdas import named_lambdas

    functions = named_lambdas(models := load_models(model))
    notes = [Message(("Warning: ", text)) for x in models for text in model_warnings(x)]
    notes += [line for path in fluid or () for line in _add_fluid(functions, path)]
    with open_package(book) as package:
        target = output or free_name(book.with_name(f"{book.stem}-pvt{package.suffix}"))
        if target.suffix.lower() != package.suffix and not target.is_dir():
            raise InputError(f"{book} is an {package.suffix} workbook, so the output's name must end in that too")
        with written_whole(target, force=force, inputs=[book, *(model or ()), *(fluid or ())]) as partial:
            outcome = embed(package, partial, functions, relink or ())
    for line in (_headline(outcome, target), *embed_report(outcome), *notes):
        print(printable(line))


def _add_fluid(functions: list[DefinedName], path: Path) -> list[Message]:
    """Gives what to tell the user."""
    from pvt_xl.spreadsheet.lambdas import fluid_lambdas, fluid_prefix

    fluid = load_fluid(path)
    added = fluid_lambdas(fluid, prefix := fluid_prefix(fluid.name or path.stem))
    if {x.name for x in added} & {x.name for x in functions}:
        raise InputError(f"the names {prefix}_... of {path} are taken", 'change "name" in that file')
    functions += added
    usage = f"{prefix}_BO(P,[T]), {prefix}_PB([T]), {prefix}_VOIDAGE(P,QO,QG,QW) and the rest, in {fluid.system} units."
    return [Message(f"From {path}: {usage}"), *(Message((f"Warning: {prefix}: ", text)) for text in fluid.warnings)]


def _headline(outcome: Outcome, target: Path) -> str:
    done = [f"added {counted(len(outcome.added), 'function')}"] if outcome.added else []
    done += [f"updated {counted(len(outcome.updated), 'function')}"] if outcome.updated else []
    done += [f"relinked {counted(outcome.relinked, 'call')} of the add-in"] if outcome.relinked else []
    return f"Wrote {target}: {', '.join(done) or 'an exact copy, as there was nothing to change'}."
