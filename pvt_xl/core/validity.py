"""The checks on an argument, as data. Python, cell formulas and LAMBDAs all apply this one list, in its order."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pvt_xl.core.cell_rules import as_float, formatted, is_blank, is_number
from pvt_xl.core.errors import CellError, InputError
from pvt_xl.core.evaluation import Floats
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.core.units import SYSTEMS


class Fault(Enum):
    BLANK = auto()
    UNPAIRED = auto()
    """Blank, although its partner is given."""
    NOT_A_NUMBER = auto()
    IMPOSSIBLE = auto()


@dataclass(frozen=True)
class ArgumentCheck:
    """One way in which an argument can be wrong, and the error that a cell then shows."""

    argument: str
    fault: Fault
    error: CellError
    partner: str = ""

    def fails(self, values: Mapping[str, Any]) -> Any:
        """Element by element. `values` are in field units: NaN for a blank, and infinity for what is not a number."""
        value = values[self.argument]
        if self.fault is Fault.NOT_A_NUMBER:
            return np.isinf(value)
        if self.fault is Fault.IMPOSSIBLE:
            return ~np.isnan(value) & ~np.asarray(QUANTITIES[self.argument].possible(value))
        return np.isnan(value) & (~np.isnan(values[self.partner]) if self.partner else True)

    def rejection(self, cell: object = None) -> InputError:
        """The error for a `cell` that fails. Without the cell, the message does not quote its value."""
        quantity, name = QUANTITIES[self.argument], self.argument.upper()
        if self.fault is Fault.BLANK:
            problem, remedy = f"{name} is blank", f"give the {quantity.label}"
        elif self.fault is Fault.UNPAIRED:
            pair = " and ".join(key.upper() for key in QUANTITIES if key in (self.argument, self.partner))
            problem, remedy = f"{name} is blank", f"give both {pair}, or neither"
        elif self.fault is Fault.NOT_A_NUMBER:
            shown = f"the text {cell[:40]!r}" if isinstance(cell, str) else str(cell)[:40]
            problem, remedy = f"{name} is {shown}", "give a number"
        elif cell is None:
            problem, remedy = f"{name} must be {quantity.requirement}", ""
        else:
            problem, remedy = f"{name} is {as_float(cell):g}", f"it must be {quantity.requirement}"
        return InputError(problem, remedy, self.error)

    def impossible_texts(self, numbers: Floats, prefix: str) -> NDArray[np.object_]:
        """What :meth:`rejection` says of each of many impossible numbers, after `prefix`."""
        remedy = self.rejection(0).message.remedy
        return formatted(f"{prefix}{self.argument.upper()} is %g; {remedy}", numbers)


@cache
def argument_checks(name: str, *, required: bool, partner: str = "") -> tuple[ArgumentCheck, ...]:
    """The checks on one argument. An optional one with a `partner` must be given whenever the partner is."""
    blank = [ArgumentCheck(name, Fault.BLANK, CellError.MISSING)] if required else []
    unpaired = [ArgumentCheck(name, Fault.UNPAIRED, CellError.MISSING, partner)] if partner else []
    return (
        *blank,
        *unpaired,
        ArgumentCheck(name, Fault.NOT_A_NUMBER, CellError.NOT_A_NUMBER),
        ArgumentCheck(name, Fault.IMPOSSIBLE, CellError.IMPOSSIBLE),
    )


def checked_value(checks: tuple[ArgumentCheck, ...], cells: Mapping[str, object], system: str) -> float:
    """The single value of the argument that `checks` are for, in field units; NaN if it is an allowed blank."""
    name = checks[0].argument
    cell = cells.get(name)
    value = QUANTITIES[name].unit(system).to_field(as_float(cell))
    for check in checks:
        if check.fault is Fault.NOT_A_NUMBER:
            failed = not is_blank(cell) and not is_number(cell)
        else:
            failed = check.fails({name: value, check.partner: as_float(cells.get(check.partner))})
        if failed:
            raise check.rejection(cell)
    return value


def names_unit_system(cell: object) -> bool:
    return isinstance(cell, str) and cell.lower() in map(str.lower, SYSTEMS)


def misplaced_units(argument: str, cell: object) -> InputError:
    """The error for a unit system's name in an argument that is otherwise ignored."""
    name = argument.upper()
    return InputError(f"{name} is {cell!r}, which belongs in UNITS", f"leave a place for {name}, though it is ignored")
