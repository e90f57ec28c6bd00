"""The form, read: inputs checked and in field units, the unit system, and the correlation chosen for each part."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass

from pvt_xl.core.correlation import Correlation
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.core.units import SYSTEMS, system_unit
from pvt_xl.fluid import Fluid
from pvt_xl.fluid.choices import CHOSEN, ROLES, offered, pressure_partner
from pvt_xl.fluid.columns import COLUMNS
from pvt_xl.fluid.inputs import INPUTS, REQUIRED, ZERO_IF_BLANK
from pvt_xl.fluid.plausibility import PLAUSIBLE_RANGES
from pvt_xl.fluid.steps import input_step
from pvt_xl.spreadsheet.formula import if_impossible, text_literal
from pvt_xl.spreadsheet.workbooks.black_oil.form import LABELS, Form
from pvt_xl.spreadsheet.workbooks.lab_sheets.units import LiveUnit, UnitChoices
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import Figure, Ledger, first_that_holds, joined, literal


@dataclass(frozen=True, eq=False)
class Choice:
    """`position` counts from 1 among the `candidates`, and is 0 if the drop-down holds something else."""

    candidates: tuple[Correlation, ...]
    position: Figure
    name: Figure


@dataclass(frozen=True, eq=False)
class Settings:
    system: Figure
    """The position of the unit system, or 0."""
    units: Mapping[str, LiveUnit]
    """By quantity."""
    inputs: Mapping[str, Figure]
    """In field units: empty text for a blank, and #N/A for anything that has a fault."""
    faults: Mapping[str, Figure]
    input_warnings: Mapping[str, Figure]
    choices: Mapping[str, Choice]


def write_settings(ledger: Ledger, form: Form, fluid: Fluid, p_max: float, system: str) -> Settings:
    ledger.section("The fluid's units")
    systems = ledger.constants("Unit systems", SYSTEMS)
    position = ledger.figure(
        "Chosen", f"IFERROR(MATCH({form.typed['units']},{systems},0),0)", SYSTEMS.index(system) + 1
    )
    keys = (*LABELS, *COLUMNS)
    dimensions = dict.fromkeys(QUANTITIES[key].dimension for key in keys)
    live = {dimension: _live_unit(ledger, dimension, position) for dimension in dimensions}
    units = {key: live[QUANTITIES[key].dimension] for key in keys}
    ledger.section("Inputs")
    given = {key: fluid.number(input_step(key)) for key in INPUTS} | {"p": p_max}
    inputs, faults, input_warnings = {}, {}, {}
    for key, label in LABELS.items():
        cell, line = form.typed[key], form.lines[key]
        converted = f"({units[key].to_field(str(cell))})"
        faults[key] = ledger.figure(f"{label}: fault", _fault(key, str(cell), converted), "")
        blank = "0" if key in ZERO_IF_BLANK else '""'
        value = f'IF({faults[key]}<>"",NA(),IF({cell}="",{blank},{converted}))'
        inputs[key] = ledger.figure(label, value, given.get(key, math.nan))
        input_warnings[key] = _doubt(ledger, key, inputs[key])
        form.sheet.formula(line.unit, *joined(units[key].name), "subtitle", indent=1)
        form.remark(line.remark, f"{faults[key]}&{input_warnings[key]}", input_warnings[key].value)
    return Settings(position, units, inputs, faults, input_warnings, _write_choices(ledger, form, fluid))


def _live_unit(ledger: Ledger, dimension: str, position: Figure) -> LiveUnit:
    units = tuple(system_unit(dimension, system) for system in SYSTEMS)
    names = ledger.constants(f"Unit of {dimension} in each system", [unit.name or "-" for unit in units])
    scales = ledger.constants("    scale", [unit.scale for unit in units])
    offsets = ledger.constants("    offset", [unit.offset for unit in units])
    return UnitChoices(units, names, scales, offsets, None).at(ledger, "    chosen", position)


def _fault(key: str, cell: str, converted: str) -> str:
    blank = text_literal("Give a value." if key in (*REQUIRED, "p") else "")
    impossible = if_impossible(key, converted, text_literal(f"It must be {QUANTITIES[key].requirement}."), '""')
    return f'IF(ISNUMBER({cell}),{impossible},IF(IFERROR({cell}="",FALSE),{blank},"Give a number."))'


def _doubt(ledger: Ledger, key: str, value: Figure) -> Figure:
    formula, text = '""', ""
    if limits := PLAUSIBLE_RANGES.get(key):
        sides = [
            (f"{value}<{literal(limits.low)}", value.value < limits.low, joined(f"Implausibly low. {limits.if_low}")),
            (
                f"{value}>{literal(limits.high)}",
                value.value > limits.high,
                joined(f"Implausibly high. {limits.if_high}"),
            ),
        ]
        formula, text = map(str, first_that_holds(sides))
    return ledger.figure(f"{LABELS[key]}: doubt", f'IF(ISNUMBER({value}),{formula},"")', text)


def _write_choices(ledger: Ledger, form: Form, fluid: Fluid) -> dict[str, Choice]:
    ledger.section("Correlations")
    choices = {}
    for part in CHOSEN:
        current, cell, label = fluid.choices[part], form.parts[part].value, ROLES[part].label
        candidates = tuple(dict.fromkeys((*offered(part), current)))
        names = ledger.constants(label, [candidate.name for candidate in candidates])
        form.sheet.drop_down(cell, names.area)
        position = ledger.figure("    chosen", f"IFERROR(MATCH({cell},{names},0),0)", candidates.index(current) + 1)
        name = ledger.figure("    name", f"INDEX({names},MAX(1,{position}))", current.name)
        choices[part] = Choice(candidates, position, name)
    paired = choices["tpc"]
    return choices | {"ppc": Choice(tuple(map(pressure_partner, paired.candidates)), paired.position, paired.name)}
