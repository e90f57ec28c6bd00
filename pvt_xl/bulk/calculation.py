"""The chosen functions over one table: where each takes its inputs from, and its results for a block of rows."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from pvt_xl.bulk.status import Explainer, RowMessages, statuses
from pvt_xl.core.correlation import Correlation
from pvt_xl.core.errors import InputError
from pvt_xl.core.evaluation import Floats, Mask
from pvt_xl.core.quantities import QUANTITIES, SEPARATOR
from pvt_xl.lab.block import Block
from pvt_xl.lab.options import ReadingOptions
from pvt_xl.lab.samples import Flag
from pvt_xl.lab.sheet import text_of
from pvt_xl.lab.table import Table, open_table


@dataclass
class Counts:
    """Rows by outcome, for one function. Those that are `outside` its fitted range are among the `results`."""

    results: int = 0
    outside: int = 0
    failed: int = 0


def _required_inputs(function: Correlation) -> list[str]:
    return [name for name in function.used if name in function.required]


def _optional_inputs(function: Correlation) -> list[str]:
    """An optional BO would switch to another equation, which `review` does not rank, just because a file has Bo."""
    return [name for name in function.used if name in function.optional and name != "bo"]


@contextmanager
def table_for(path: Path, options: ReadingOptions, functions: Sequence[Correlation]) -> Iterator[Table]:
    """The table, with the functions' inputs. It may lack one that an earlier function gives."""
    needed = dict.fromkeys(name for function in functions for name in _required_inputs(function))
    optional = [*needed, *(name for function in functions for name in _optional_inputs(function))]
    unmet = dict.fromkeys(
        name
        for place, function in enumerate(functions)
        for name in _required_inputs(function)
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
    """`read` are the inputs from the table. `from_functions` names the function that gives each other input."""

    function: Correlation
    read: tuple[str, ...]
    from_functions: Mapping[str, str]
    explainer: Explainer


class Calculation:
    def __init__(self, table: Table, functions: Sequence[Correlation]) -> None:
        self.steps: list[Step] = []
        self.notes: list[str] = []
        providers: dict[str, str] = {}
        for function in functions:
            read = [name for name in (*_required_inputs(function), *_optional_inputs(function)) if name in table.units]
            if function.pairs_separator and len(half := [name for name in SEPARATOR if name in read]) == 1:
                read.remove(half[0])
                self.notes.append(f"{function} makes no separator correction: that needs both TSEP and PSEP.")
            from_functions = {name: providers[name] for name in _required_inputs(function) if name not in read}
            self.notes += [
                f"{function} takes {name.upper()} from {from_functions[name]}, which is an estimate."
                for name in from_functions
            ]
            self.steps.append(Step(function, tuple(read), from_functions, Explainer(function, table.unit)))
            providers[function.quantity] = function.name
        self.inputs = tuple(dict.fromkeys(name for step in self.steps for name in step.read))
        self.counts = {function.name: Counts() for function in functions}
        self.flagged = 0

    def run(self, block: Block, flags: Sequence[Flag] = ()) -> tuple[list[Floats], list[str]]:
        """Each function's results in field units, and the status of each row. `flags` are findings in this block."""
        rows = block.is_data & block.included
        results: dict[str, Floats] = {}
        messages: dict[str, RowMessages] = {}
        for step in self.steps:
            name = step.function.name
            inputs = {key: block.values[key] for key in step.read} | {
                key: results[x] for key, x in step.from_functions.items()
            }
            result = results[name] = np.where(rows, step.function.evaluate(inputs), np.nan)
            messages[name], outside = step.explainer.messages(inputs, result, rows, partial(_why, block, step))
            counts_of_function, count = self.counts[name], int(np.isfinite(result).sum())
            counts_of_function.results += count
            counts_of_function.outside += int(outside.sum())
            counts_of_function.failed += int(rows.sum()) - count
        status = statuses(messages, self._input_warnings(block, rows, flags))
        for place in np.flatnonzero(~rows).tolist():
            is_blank = not any(map(text_of, block.cells[place]))
            status[place] = "excluded" if block.is_data[place] else "" if is_blank else "not a sample"
        return list(results.values()), status

    def _input_warnings(self, block: Block, rows: Mask, flags: Sequence[Flag]) -> RowMessages:
        input_warnings = RowMessages(len(rows))
        for key in self.inputs:
            values = block.values[key]
            implausible = rows & QUANTITIES[key].possible(values) & ~QUANTITIES[key].is_plausible(values)
            input_warnings.add(implausible, f"{key.upper()} is unlike any real fluid's; is its unit right?")
        by_place: dict[int, list[str]] = {}
        for flag in flags:
            by_place.setdefault(flag.row - int(block.rows[0]), []).append(flag.reason)
        for place, reasons in by_place.items():
            input_warnings.put(place, "; ".join(dict.fromkeys(reasons)))
        self.flagged += int((rows & ~input_warnings.empty).sum())
        return input_warnings


def _why(block: Block, step: Step, key: str, place: int) -> str:
    return (
        f"{step.from_functions[key]} gave no {key.upper()}"
        if key in step.from_functions
        else block.why_missing(key, place)
    )
