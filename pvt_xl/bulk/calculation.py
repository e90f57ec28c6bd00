"""The chosen functions over one table: where each takes its inputs from, and its results for a block of rows."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from pvt_xl.bulk.status import Explainer, Remarks, statuses
from pvt_xl.core.correlation import Correlation
from pvt_xl.core.errors import InputError
from pvt_xl.core.evaluation import Floats, Mask
from pvt_xl.core.quantities import QUANTITIES, SEPARATOR
from pvt_xl.lab.options import ReadingOptions
from pvt_xl.lab.plausible import plausible
from pvt_xl.lab.samples import Flag
from pvt_xl.lab.sheet import text_of
from pvt_xl.lab.table import Block, Table, open_table


@dataclass
class Tally:
    """Rows by outcome, for one function. Those that are `outside` its fitted range are among the `results`."""

    results: int = 0
    outside: int = 0
    failed: int = 0


def _needed(function: Correlation) -> list[str]:
    return [name for name in function.used if name in function.required]


def _welcome(function: Correlation) -> list[str]:
    """An optional BO would switch to another equation, which `review` does not rank, just because a file has Bo."""
    return [name for name in function.used if name in function.optional and name != "bo"]


@contextmanager
def table_for(path: Path, options: ReadingOptions, functions: Sequence[Correlation]) -> Iterator[Table]:
    """The table, with the functions' inputs. It may lack one that an earlier function gives."""
    needed = dict.fromkeys(name for function in functions for name in _needed(function))
    optional = [*needed, *(name for function in functions for name in _welcome(function))]
    unmet = dict.fromkeys(
        name
        for place, function in enumerate(functions)
        for name in _needed(function)
        if name not in (earlier.quantity for earlier in functions[:place])
    )
    with ExitStack() as stack:
        try:
            table = stack.enter_context(open_table(path, options, needed, optional))
        except InputError:
            if unmet == needed:
                raise
            table = stack.enter_context(open_table(path, options, unmet, optional))
        yield table


@dataclass(frozen=True)
class Step:
    """`read` are the inputs that come from the table. `fed` maps each other input to the function that gives it."""

    function: Correlation
    read: tuple[str, ...]
    fed: Mapping[str, str]
    explainer: Explainer


class Calculation:
    def __init__(self, table: Table, functions: Sequence[Correlation]) -> None:
        self.steps: list[Step] = []
        self.notes: list[str] = []
        givers: dict[str, str] = {}
        for function in functions:
            read = [name for name in (*_needed(function), *_welcome(function)) if name in table.units]
            if function.pairs_separator and len(half := [name for name in SEPARATOR if name in read]) == 1:
                read.remove(half[0])
                self.notes.append(f"{function} makes no separator correction: that needs both TSEP and PSEP.")
            fed = {name: givers[name] for name in _needed(function) if name not in read}
            self.notes += [f"{function} takes {name.upper()} from {fed[name]}, which is an estimate." for name in fed]
            self.steps.append(Step(function, tuple(read), fed, Explainer(function, table.unit)))
            givers[function.quantity] = function.name
        self.inputs = tuple(dict.fromkeys(name for step in self.steps for name in step.read))
        self.tallies = {function.name: Tally() for function in functions}
        self.doubted = 0

    def run(self, block: Block, flags: Sequence[Flag] = ()) -> tuple[list[Floats], list[str]]:
        """Each function's results in field units, and the status of each row. `flags` are findings in this block."""
        rows = block.is_data & block.included
        results: dict[str, Floats] = {}
        remarks: dict[str, Remarks] = {}
        for step in self.steps:
            name = step.function.name
            inputs = {key: block.values[key] for key in step.read} | {key: results[x] for key, x in step.fed.items()}
            result = results[name] = np.where(rows, step.function.evaluate(inputs), np.nan)
            remarks[name], outside = step.explainer.remarks(inputs, result, rows, partial(_why, block, step))
            tally, count = self.tallies[name], int(np.isfinite(result).sum())
            tally.results += count
            tally.outside += int(outside.sum())
            tally.failed += int(rows.sum()) - count
        status = statuses(remarks, self._doubts(block, rows, flags))
        for place in np.flatnonzero(~rows).tolist():
            is_blank = not any(map(text_of, block.cells[place]))
            status[place] = "excluded" if block.is_data[place] else "" if is_blank else "not a sample"
        return list(results.values()), status

    def _doubts(self, block: Block, rows: Mask, flags: Sequence[Flag]) -> Remarks:
        doubts = Remarks(len(rows))
        for key in self.inputs:
            values = block.values[key]
            unreal = rows & QUANTITIES[key].possible(values) & ~plausible(key, values)
            doubts.add(unreal, f"{key.upper()} is unlike any real fluid's; is its unit right?")
        by_place: dict[int, list[str]] = {}
        for flag in flags:
            by_place.setdefault(flag.row - int(block.rows[0]), []).append(flag.reason)
        for place, reasons in by_place.items():
            doubts.put(place, "; ".join(dict.fromkeys(reasons)))
        self.doubted += int((rows & ~doubts.silent).sum())
        return doubts


def _why(block: Block, step: Step, key: str, place: int) -> str:
    return f"{step.fed[key]} gave no {key.upper()}" if key in step.fed else block.why(key, place)
