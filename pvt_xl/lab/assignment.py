"""What is taken for what: each quantity's column or constant, and its unit, with a line to say so."""

from __future__ import annotations

import itertools
from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from pvt_xl.core.errors import InputError
from pvt_xl.core.evaluation import Floats
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.core.units import Unit, find_unit
from pvt_xl.lab.columns import Column
from pvt_xl.lab.headers import meaning_of
from pvt_xl.lab.layout import HEAD_ROWS, Layout, holds_number, same_header
from pvt_xl.lab.numbers import decimal_mark, is_numeric, means_not_measured, readings, split_unit
from pvt_xl.lab.options import Amount, ReadingOptions
from pvt_xl.lab.sheet import Row, cell_at, column_letter, column_title, quoted, text_of
from pvt_xl.lab.surroundings import find_constants, only_constant
from pvt_xl.lab.unit_choice import UnitChoice
from pvt_xl.lab.unit_labels import labelled_unit, words
from pvt_xl.lab.vocabulary import GRAVITY, OIL_SG

_SAME_THING = {"rs": ("rsd",), "bo": ("bod", "bob"), "rho": ("rhob",), "gg": ("gg_sp",)}
"""Columns that serve for a quantity which has none of its own."""
_AT_SATURATION = {
    "rs": ("rsb",),
    "rsb": ("rs",),
    "p": ("pb",),
    "pb": ("p",),
    "bob": ("bo",),
    "rhob": ("rho",),
    "muob": ("muo",),
    "rsd": ("rs",),
    "bod": ("bo",),
}
"""Columns that serve for a required quantity, as the samples of a file with one pressure are saturated at it."""
_CHANGE_WITH_PRESSURE = ("p", "rs", "bo", "rho", "muo", "co", "rsd", "bod", "z", "bg", "rhog", "mug", "ppr")
"""In a title block these describe the reservoir, and not the rows of a table that has its own pressures."""
_AGREEMENT = 0.01
_UNIT_HEADERS = frozenset({"unit", "units", "uom", "unidad", "unidade", "unite", "einheit"})


class Assignment:
    """`constants` are in field units. `borrowed` maps a quantity to the one whose column serves for it."""

    def __init__(
        self,
        head: Sequence[Row],
        layout: Layout,
        options: ReadingOptions,
        required: Collection[str],
        optional: Collection[str],
    ) -> None:
        self._layout, self._options = layout, options
        self._rows = [row for row in head[layout.first_row :] if any(map(is_numeric, row))] or head[layout.first_row :]
        self._goes_on = len(head) == HEAD_ROWS
        self._meanings = [meaning_of(header) for header in layout.headers]
        self.columns: dict[str, Column] = {}
        self.constants: dict[str, float] = {}
        self.units: dict[str, Unit] = {}
        self.borrowed: dict[str, str] = {}
        self.reading: list[str] = []
        self.warnings: list[str] = []
        self._named = {key: self._find(key, header) for key, header in options.columns.items() if header}
        for (key, index), (other, same) in itertools.combinations(self._named.items(), 2):
            if index == same and QUANTITIES[key].dimension != QUANTITIES[other].dimension:
                raise InputError(
                    f"--column gives {self._title(index)} for both {key} and {other}; name another for one"
                )
        known = [index for index, meaning in enumerate(self._meanings) if meaning.key or index in self._named.values()]
        self.numeric = [index for index in known if self._holds_numbers(index)]
        """The columns of the table that hold any quantity, wanted or not."""
        self.decimal = options.decimal or decimal_mark(x for i in self.numeric for x in self._cells(i))
        self._keys = {index: self._meanings[index].key for index in self.numeric if index not in self._named.values()}
        self._outside = find_constants(head, layout, self.numeric)
        stated = [(self._meanings[index].key, self._meanings[index]) for index in self._keys]
        stated += [(key, self._meanings[index]) for key, index in self._named.items()]
        self.choice = UnitChoice(options, stated, self.warnings)
        wanted = [key for key in QUANTITIES if key in required or key in optional]
        self._settle_gravities(wanted)
        for key in wanted:
            kinds = (key, *_SAME_THING.get(key, ()))
            self._take(key, kinds if key in required else self._kinds_to_compare(key, kinds))
        for key in required:
            if key not in self.units:
                self._take_at_saturation(key, required)
        self._settle_commas()
        self.oil_sg = self._oil_sg_beside_api()
        self.switch = next((x for x, name in enumerate(layout.names) if same_header(name.rstrip("?"), "Include")), None)
        """A column like that of the review workbook's data sheet."""
        if self.switch is not None:
            self.reading.append(f"{self._title(self.switch)} excludes the rows where it says no")
        self.label = self._label_column()
        self._report_unused(known, wanted)

    def _cells(self, index: int) -> list[Any]:
        return [cell_at(row, index) for row in self._rows]

    def _holds_numbers(self, index: int) -> bool:
        filled = list(itertools.islice((x for x in self._cells(index) if not means_not_measured(text_of(x))), 200))
        if not filled:
            return self._goes_on  # its values may start after the first rows
        return sum(map(holds_number, filled)) >= len(filled) / 3

    def _title(self, index: int) -> str:
        return column_title(self._layout.headers[index], index)

    def _in_columns(self) -> set[str]:
        """What the columns hold, by their headers or by --column, whether it is wanted or not."""
        return {*self._keys.values(), *self._named}

    def _find(self, key: str, header: str) -> int:
        layout = self._layout
        places = range(len(layout.headers))
        found = (
            [x for x in places if layout.headers[x] == header]
            or [x for x in places if same_header(layout.headers[x], header) or same_header(layout.names[x], header)]
            or [x for x in places if column_letter(x) == header]
            or [x for x in places if same_header(layout.headers[x].split("(")[0].split("[")[0].strip(", "), header)]
        )
        if len(found) > 1:
            letters = " or ".join(f"--column {key}={column_letter(index)}" for index in found[:4])
            raise InputError(f"{len(found)} columns are headed {quoted(header)}; give its letter: {letters}")
        if not found:
            headers = ", ".join([quoted(x) for x in layout.headers if x][:30])
            raise InputError(f"no column is headed {quoted(header)}; give --column {key}= one of {headers}")
        if not self._holds_numbers(found[0]):
            raise InputError(f"{self._title(found[0])} holds no numbers; give --column {key}= another column")
        return found[0]

    def _column(self, key: str, index: int, unit: Unit) -> Column:
        cells = self._cells(index)
        mark = self._options.decimal or decimal_mark(cells) or self.decimal
        column = Column(key, index, self._layout.headers[index], unit, mark)
        if unit.dimension == "temperature":
            return replace(column, cold=key == "tsep" or bool((self._values(column) < 60).any()))
        return column

    def _values(self, column: Column) -> Floats:
        sure = replace(column, decimal=column.decimal or ".")
        return sure.read(self._cells(column.index), self._options, 0).values

    def _typical(self, index: int) -> float:
        values = self._values(self._column("gg", index, QUANTITIES["gg"].unit()))
        return float(np.median(values[np.isfinite(values)])) if np.isfinite(values).any() else np.nan

    def _settle_gravities(self, wanted: Collection[str]) -> None:
        """An oil gravity is API or specific gravity by its size, and a bare "gravity" is whichever the file lacks."""
        for index, key in self._keys.items():
            is_oil = key == OIL_SG or (key == GRAVITY and "api" not in self._keys.values())
            if is_oil and "density" not in self._meanings[index].ideas and 4 < self._typical(index) < 100:
                self._keys[index] = "api"
        for index in [index for index, key in self._keys.items() if key == GRAVITY]:
            have = {*self._in_columns(), *self._options.constants}
            oil, gas = bool({"api", OIL_SG} & have), "gg" in have
            if (gas and not oil) or self._matches_api(index):
                self._keys[index] = OIL_SG
            elif gas or not {"api", "gg"} & set(wanted):
                continue
            elif oil:
                self._keys[index] = "gg"
                self.warnings.append(
                    f"{self._title(index)} does not say whose gravity it is, and was taken for the gas's; "
                    "if it is the oil's, add --column gg=none."
                )
            elif not {"api", "gg"} <= self._options.columns.keys():
                letter = column_letter(index)
                raise InputError(
                    f"{self._title(index)} could be the gravity of the gas or of the oil; "
                    f"say which with --column gg={letter}, or --column api={letter} --unit api=SG"
                )

    def _matches_api(self, index: int) -> bool:
        gravity = self._values(self._column("api", index, find_unit("SG")))
        others = [x for x, key in self._keys.items() if key == "api"]
        apis = (self._values(self._column("api", x, find_unit("API"))) for x in others)
        with np.errstate(all="ignore"):
            return any(np.mean(np.abs(api - gravity) < 1.5) > 0.6 for api in apis)

    def _kinds_to_compare(self, key: str, kinds: tuple[str, ...]) -> tuple[str, ...]:
        """A summary of several oils may give a property at Pb and in the reservoir. Most correlations are for Pb."""
        if key in ("bo", "rho", "muo") and f"{key}b" in self._in_columns() and "pb" in self.columns:
            if "p" not in self.units:
                return () if key == "muo" else (f"{key}b", *kinds)
            if key != "muo" and "p" in self.columns:
                p, pb = (self._values(self.columns[x]) for x in ("p", "pb"))
                if len(np.unique(pb[np.isfinite(pb)])) > np.isfinite(pb).sum() / 2 and (p > pb).mean() > 0.5:
                    return (f"{key}b", *kinds)
        return kinds

    def _take(self, key: str, kinds: Sequence[str]) -> None:
        options = self._options
        if key in options.constants:
            amount = options.constants[key]
            self._set(key, amount, self.choice.for_constant(key, amount), "--set")
            if ignored := [index for index, kind in self._keys.items() if kind == key]:
                self.warnings.append(f"--set {key} replaces {self._title(ignored[0])} in every row.")
        elif key in self._named:
            self._use(key, self._named[key], "--column")
        elif key not in options.columns:
            for kind in (*kinds, *([OIL_SG] if key == "api" else [])):
                if (index := self._only_column(key, kind)) is not None:
                    self._use(key, index)
                    if kind not in (key, OIL_SG):
                        self._borrow(key, kind)
                    return
            self._take_outside(key)

    def _borrow(self, key: str, kind: str) -> None:
        self.borrowed[key] = kind
        self.reading[-1] += f"; it holds the {QUANTITIES[kind].label}"
        if kind == "gg_sp":
            self.warnings.append(
                f"{self.columns[key]} was taken for the gravity of all the gas, which the stock-tank gas makes a "
                "little higher; SEP_GG_WEIGHTED gives that."
            )

    def _take_at_saturation(self, key: str, required: Collection[str]) -> None:
        have = {*self._in_columns(), *self._options.constants}
        one_pressure = not {"p", "pb"} <= have
        for kind in _AT_SATURATION.get(key, ()) if key not in self._options.columns else ():
            if kind not in required and (one_pressure or key in ("rs", "rsd", "bod")):
                index = self._named.get(kind) if kind in self._options.columns else self._only_column(key, kind)
                if index is not None:
                    self._use(key, index, unit_of=kind)
                    self._borrow(key, kind)
                    return
        raise InputError(
            f"no column holds the {QUANTITIES[key].label} ({key}); name it with --column {key}=HEADER, "
            f"or give one value for all rows with --set {key}=VALUE"
        )

    def _stated_unit(self, key: str, index: int) -> Unit | None:
        """By the header; or, where it has none, by the first cell such as "2620 psig"."""
        dimension, meaning = QUANTITIES[key].dimension, self._meanings[index]
        if key == "api" and (meaning.key in ("api", OIL_SG, GRAVITY) or "density" in meaning.ideas):
            return self.choice.of_oil_gravity(meaning, self._typical(index), self._title(index))
        labels = (split_unit(x)[1] for x in self._cells(index)[:20] if isinstance(x, str))
        in_cells = filter(None, (labelled_unit(label, dimension) for label in labels if label))
        bare = any(map(is_numeric, self._cells(index)[:20]))
        stated = self.choice.stated(key, meaning, self._title(index)) or self._unit_beside(dimension, index)
        return stated or (None if bare else next(iter(in_cells), None))

    def _unit_beside(self, dimension: str, index: int) -> Unit | None:
        """Databases export each unit in a column of its own, after the numbers."""
        header = cell_at(list(self._layout.headers), index + 1)
        if header and not _UNIT_HEADERS.intersection(words(header)):
            return None
        labels = {text for cell in self._cells(index + 1) if not means_not_measured(text := text_of(cell))}
        units = {unit.name: unit for label in labels if (unit := labelled_unit(label, dimension))}
        if len(units) > 1:
            raise InputError(
                f"column {column_letter(index + 1)} gives several units for {self._title(index)}: "
                f"{', '.join(sorted(units))}; convert it to one, or put each unit in its number's cell, as in 2620 psig"
            )
        return next(iter(units.values()), None)

    def _only_column(self, key: str, kind: str) -> int | None:
        found = [index for index, other in self._keys.items() if other == kind]
        found = [index for index in found if not self._meanings[index].unknown] or found
        found = [index for index in found if not self._meanings[index].strange_unit] or found
        found = [index for index in found if "initial" not in self._meanings[index].ideas] or found
        if len(found) > 1:
            units = [
                self._stated_unit(key, index) or QUANTITIES[key].unit(self._options.units or "field") for index in found
            ]
            columns = [self._values(self._column(key, x, unit)) for x, unit in zip(found, units, strict=True)]
            slack = 1 if QUANTITIES[key].dimension in ("temperature", "pressure") else 0
            first = columns[0]
            for other in columns[1:]:
                same = np.isclose(first, other, rtol=_AGREEMENT, atol=slack) | np.isnan(other)
                if not same[np.isfinite(first) | np.isfinite(other)].all():
                    raise InputError(
                        f"{' and '.join(map(self._title, found[:4]))} could each be the {QUANTITIES[key].label}; "
                        f"choose with --column {key}={column_letter(found[0])}, or use none with --column {key}=none"
                    )
        return found[0] if found else None

    def _use(self, key: str, index: int, how: str = "", unit_of: str = "") -> None:
        options, title = self._options, self._title(index)
        given = options.column_units.get(key) or options.column_units.get(unit_of or self._keys.get(index, ""))
        stated = given or self._stated_unit(key, index)
        unit, why = (stated, "--unit" if given else "") if stated else self.choice.unstated(key, title)
        unit = self.units[key] = options.at_atmosphere(unit)
        self.columns[key] = self._column(key, index, unit)
        remarks = ", ".join(filter(None, (how, why)))
        self.reading.append(f"{key}: {title}{_in_unit(unit)}" + (f" ({remarks})" if remarks else ""))
        if not how and self._meanings[index].unknown:
            self.warnings.append(
                f"{title} was taken for the {QUANTITIES[key].label}, though part of its header was not understood; "
                f"confirm it with --column {key}={column_letter(index)}, or refuse it with --column {key}=none."
            )

    def _set(self, key: str, amount: Amount, unit: Unit, origin: str) -> None:
        unit, quantity = self._options.at_atmosphere(unit), QUANTITIES[key]
        with np.errstate(all="ignore"):
            value = float(unit.to_field(np.float64(amount.number)))
        if not quantity.possible(value):
            raise InputError(
                f"{key} is {amount.number:g} ({origin}), but it must be {quantity.requirement}; "
                f"give another with --set {key}=VALUE"
            )
        self.constants[key], self.units[key] = value, unit
        self.reading.append(f"{key}: {amount.number:g}{_in_unit(unit, ' ')} for every row ({origin})")

    def _take_outside(self, key: str) -> None:
        if key in _CHANGE_WITH_PRESSURE and {"p", "pb"} & self._in_columns():
            return
        if constant := only_constant(self._outside, key, (key, OIL_SG) if key == "api" else (key,)):
            amount, origin = constant.amount(key, self.decimal, self.choice), str(constant)
            given = self._options.column_units.get(key) or amount.unit
            self._set(key, amount, given or self.choice.unstated(key, origin)[0], origin)

    def _settle_commas(self) -> None:
        """Where every comma could be either mark, as in 2,193, the sizes that real oils have may decide."""
        undecided = {key: column for key, column in self.columns.items() if not column.decimal}
        verdicts = {key: column.mark_by_size(self._cells(column.index)) for key, column in undecided.items()}
        shared = {mark for mark, _ in verdicts.values() if mark}
        for key, (mark, example) in verdicts.items():
            if mark := mark or (next(iter(shared)) if len(shared) == 1 else ""):
                self.columns[key] = replace(undecided[key], decimal=mark)
                if example:
                    self.reading.append(
                        f"{key}: {quoted(example)} was read as {readings(example)[mark]:g}, by its size"
                    )

    def _oil_sg_beside_api(self) -> Column | None:
        used = {column.index for column in self.columns.values()}
        index = next(
            (
                x
                for x, key in self._keys.items()
                if key == OIL_SG and x not in used and "density" not in self._meanings[x].ideas
            ),
            None,
        )
        if index is None or "api" not in self.columns:
            return None
        self.reading.append(f"{self._title(index)} is only checked against the API gravity")
        return self._column("api", index, find_unit("SG"))

    def _label_column(self) -> int | None:
        """The first column that is headed like a name, or else the first of text."""
        taken = {*self.numeric, self.switch}
        free = {
            x: [text_of(cell_at(row, x)) for row in self._rows[:50]]
            for x in range(len(self._meanings))
            if x not in taken
        }
        named = [x for x, texts in free.items() if "name" in self._meanings[x].ideas and any(texts)]
        wordy = [x for x, texts in free.items() if sum(bool(y) and not is_numeric(y) for y in texts) > len(texts) / 2]
        label = next(iter(named + wordy), None)
        if label is not None:
            self.reading.append(f"Sample names: {self._title(label)}")
        return label

    def _report_unused(self, known: Sequence[int], wanted: Collection[str]) -> None:
        used = {column.index for column in (*self.columns.values(), self.oil_sg) if column} | {self.switch, self.label}
        lacking = set(wanted) - self.units.keys() - self._options.columns.keys()
        sure = [x for x in known if self._meanings[x].key in lacking and not self._meanings[x].unknown]
        if empty := [quoted(self._layout.headers[index]) for index in sure if index not in self.numeric]:
            self.warnings.append(
                f"Not used, for lack of numbers: {', '.join(empty[:20])}; "
                "if the cells hold formulas, open the file in Excel and save it."
            )
        for key, unit in self._options.column_units.items():
            if key in wanted and key not in self.units and self._options.at_atmosphere(unit) not in self.units.values():
                self.warnings.append(
                    f"--unit {key}={unit} was not used, as no column holds the {QUANTITIES[key].label}; "
                    f"the columns taken are {', '.join(self.columns)}."
                )
        unused = [quoted(x) for index, x in enumerate(self._layout.headers) if x and index not in used]
        if unused:
            self.reading.append(f"Not used: {', '.join(unused[:20])}" + (", ..." if len(unused) > 20 else ""))


def _in_unit(unit: Unit, lead: str = ", in ") -> str:
    if unit.gauge:
        return f"{lead}{unit} (gauge: {unit.offset / unit.scale:.6g} added to make it absolute)"
    return f"{lead}{unit}" if unit.name and unit.dimension != "gas gravity" else ""
