"""A block of names and values in a sheet, read as one fluid or many."""

from __future__ import annotations

import difflib
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import chain

import numpy as np

from pvt_xl.core.cell_rules import is_blank
from pvt_xl.core.correlation import Correlation
from pvt_xl.core.errors import CellError, InputError
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.fluid.choices import CHOSEN, ROLES, choose, named
from pvt_xl.fluid.fluid import Fluid, fluid_from
from pvt_xl.fluid.inputs import NUMBERS, field_arrays, field_value, read_inputs
from pvt_xl.fluid.model import FluidModel, step_values
from pvt_xl.fluid.steps import input_step
from pvt_xl.spreadsheet.functions.grids import EXCEL_ERRORS, Errors, is_error, passed_on, system_of, whole_range
from pvt_xl.spreadsheet.worksheet_function import Cell, Grid

NOTE = "Note"
BLOCK_NAMES = tuple(dict.fromkeys(("name", "units", *NUMBERS, *CHOSEN)))
BLANK_UNITS = "UNITS is blank, which means field, but another oil of the block is metric."
_BLOCKS_KEPT = 16


def name_key(cell: Cell) -> str:
    """A name as it is compared. The number 101 and the text "101" are the same well."""
    return "" if cell is None else f"{cell:.15g}" if isinstance(cell, float) else str(cell).strip().lower()


def _by_name(grid: Sequence[Sequence[Cell]]) -> list[Sequence[Cell]]:
    """A line for each name: the name, and then a value for each oil. Notes and empty lines are left out."""

    def known_share(cells: Sequence[Cell]) -> float:
        names = [key for key in map(name_key, cells) if key not in ("", NOTE.lower())]
        return sum(key in BLOCK_NAMES for key in names) / max(len(names), 1)

    lines = [line for line in grid if not all(map(is_blank, line))]
    columns: list[Sequence[Cell]] = [x for x in zip(*lines, strict=True) if not all(map(is_blank, x))]
    if not columns:
        raise InputError("FLUID is blank", "give a block of names and values", CellError.MISSING)
    if is_error(corner := columns[0][0]):
        raise InputError(passed_on("FLUID", corner), cell_error=str(corner))
    across = known_share([x[0] for x in columns]) > known_share(columns[0])
    oils = list(zip(*columns, strict=True)) if across else columns
    oils = [oils[0], *(x for x in oils[1:] if name_key(x[0]) != NOTE.lower())]
    return [x for x in zip(*oils, strict=True) if name_key(x[0]) != NOTE.lower() and not all(map(is_blank, x))]


@dataclass(frozen=True, eq=False)
class Oil:
    """One oil of a block, with the cells as they were typed."""

    name: str
    cells: tuple[tuple[str, Cell], ...]

    @cached_property
    def reading(self) -> tuple[str, tuple[Correlation, ...], dict[str, Cell]] | InputError:
        """Its unit system, its correlations and its numbers; or the error of its first bad cell."""
        try:
            units = [cell for key, cell in self.cells if key == "units"]
            system = system_of(units[0] if units else None)
            pairs = [(key, cell) for key, cell in self.cells if key not in ("name", "units")]
            numbers, use = read_entries(pairs, system)
            choose(use)
        except InputError as error:
            return error
        return system, tuple(use), numbers

    def fluid(self) -> Fluid:
        """Or the InputError that says why it is not an oil."""
        if isinstance(self.reading, InputError):
            raise self.reading.with_traceback(None)
        system, use, numbers = self.reading
        return fluid_from(numbers, system, choose(use), self.name)

    def rejection(self, phase: str) -> InputError | None:
        """Why its cells cannot describe that phase."""
        if isinstance(self.reading, InputError):
            return self.reading
        try:
            read_inputs(self.reading[2], self.reading[0], phase)
        except InputError as error:
            return error
        return None


def read_entries(pairs: Iterable[tuple[str, Cell]], system: str) -> tuple[dict[str, Cell], list[Correlation]]:
    """The numbers and the correlations. PB, MUOD and MUOB take a number for a measurement, or a correlation's name."""
    numbers: dict[str, Cell] = {}
    use: list[Correlation] = []
    for key, cell in pairs:
        if is_error(cell):
            raise InputError(passed_on(key.upper(), cell), cell_error=str(cell))
        if key in CHOSEN and isinstance(cell, str) and (key not in NUMBERS or cell.strip()[:1].isalpha()):
            use.append(named(cell))
            if use[-1].quantity != key:
                raise InputError(f"{use[-1]} does not give {key.upper()}", "put its own property's name beside it")
        elif key not in NUMBERS:
            measured = {"rs": "; the GOR at the bubble point is RSB", "bo": "; Bo at the bubble point is BOB"}
            raise InputError(f"{key.upper()} takes a correlation's name{measured.get(key, '')}")
        elif key in numbers:
            raise InputError(f"{key.upper()} is given twice", "remove one")
        else:
            field_value(key, cell, system)
            numbers[key] = cell
    return numbers, use


class FluidBlock:
    """Oils that share their units and correlations are one array of oils, and are calculated together."""

    def __init__(self, grid: Sequence[Sequence[Cell]]) -> None:
        lines = _by_name(grid)
        keys = [name_key(line[0]) for line in lines]
        for key, line in zip(keys, lines, strict=True):
            if key not in BLOCK_NAMES:
                close = [x.upper() for x in difflib.get_close_matches(key[:40], BLOCK_NAMES, n=1)]
                problem = (
                    f"{str(line[0])[:40]!r} is not a name in a fluid block" if key else "a value in FLUID has no name"
                )
                raise InputError(problem, f"use {', '.join(close or ('NAME, UNITS, T, API, GG, RSB, PB', 'or Note'))}")
            if key in ("name", "units") and keys.count(key) > 1:
                raise InputError(f"{key.upper()} is given twice", "remove one")
        columns = [x for x in list(zip(*lines, strict=True))[1:] if not all(map(is_blank, x))]
        if not columns:
            raise InputError("FLUID has names but no values", "include the values in its range", CellError.MISSING)
        cells = [tuple((key, x) for key, x in zip(keys, column, strict=True) if not is_blank(x)) for column in columns]
        self.oils = [Oil(_shown_name(dict(x).get("name")), x) for x in cells]
        self._positions: dict[str, list[int]] = defaultdict(list)
        for position, oil in enumerate(self.oils):
            self._positions[name_key(oil.name)].append(position)
        self._errors: dict[str, Errors] = {}
        self._group_oils()

    def _group_oils(self) -> None:
        groups: dict[tuple[str, tuple[Correlation, ...]], list[tuple[int, dict[str, Cell]]]] = defaultdict(list)
        for position, oil in enumerate(self.oils):
            if not isinstance(oil.reading, InputError):
                groups[oil.reading[:2]].append((position, oil.reading[2]))
        self.models: list[FluidModel] = []
        self.model_of, self.position_in_model = np.full((2, len(self.oils)), -1)
        for (system, use), members in groups.items():
            positions = [position for position, _ in members]
            self.model_of[positions], self.position_in_model[positions] = len(self.models), range(len(members))
            given = {key: [numbers.get(key) for _, numbers in members] for key in {"t"}.union(*(x for _, x in members))}
            self.models.append(FluidModel(system, step_values(field_arrays(given, system), choose(use))))

    def errors(self, phase: str) -> Errors:
        """For each oil, the error of its cells, or 0."""
        if phase not in self._errors:
            rejections = (oil.rejection(phase) for oil in self.oils)
            self._errors[phase] = np.array(
                [EXCEL_ERRORS[x.cell_error] if x else 0 for x in rejections], dtype=np.uint16
            )
        return self._errors[phase]

    def cautions(self, position: int) -> list[str]:
        """About one oil's cells, as they stand beside the others'."""
        is_mixed = "units" not in dict(self.oils[position].cells) and any(x.system != "field" for x in self.models)
        return [BLANK_UNITS] * is_mixed

    def position(self, name: Cell) -> int:
        """Of the oil that a NAME cell chooses."""
        if is_error(name):
            raise InputError(passed_on("NAME", name), cell_error=str(name))
        if not (key := name_key(name)):
            if len(self.oils) == 1:
                return 0
            raise InputError(f"FLUID holds {len(self.oils)} oils, and NAME is blank", "give NAME", CellError.MISSING)
        if not (found := self._positions.get(key)):
            raise InputError(f"FLUID has no oil named {_shown_name(name)[:40]!r}", "check NAME", CellError.MISSING)
        if len(found) > 1:
            raise InputError(f"FLUID has {len(found)} oils named {_shown_name(name)[:40]!r}", "rename or remove one")
        return found[0]


def _shown_name(cell: Cell) -> str:
    return cell.strip() if isinstance(cell, str) else name_key(cell)


@lru_cache(maxsize=_BLOCKS_KEPT)
def _cached(cells: tuple[tuple[Cell, ...], ...], _has_logicals: tuple[bool, ...]) -> FluidBlock | InputError:
    try:
        return FluidBlock(cells)
    except InputError as error:
        return error


def read_block(grid: Grid | None) -> FluidBlock:
    """A formula that is filled down asks for the same block in every row, so blocks are kept."""
    cells = tuple(map(tuple, whole_range(grid, "FLUID", "a block of names and values")))
    types = list(map(type, chain.from_iterable(cells)))  # Python takes TRUE and 1 for equal
    block = _cached(cells, tuple(x is bool for x in types) if bool in types else ())
    if isinstance(block, InputError):
        raise block.with_traceback(None)
    return block


def block_rows(fluid: Fluid, system: str) -> list[tuple[str, Cell]]:
    """The names and values that give this fluid again, in these units."""
    chosen = [(x.upper(), fluid.choices[x].name) for x in CHOSEN if fluid.choices[x] is not ROLES[x].default]
    values = {key: QUANTITIES[key].unit(system).from_field(fluid.number(input_step(key))) for key in fluid.given}
    numbers = [(key.upper(), float(f"{value:.13g}")) for key, value in values.items()]
    return [("NAME", fluid.name), ("UNITS", system), *numbers, *chosen]
