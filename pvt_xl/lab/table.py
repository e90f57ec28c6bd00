"""A user's table, read in blocks: the layout is settled on its first rows, and memory does not grow with the rest."""

from __future__ import annotations

import itertools
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pvt_xl.core.errors import InputError
from pvt_xl.core.evaluation import Floats, Mask
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.core.units import Unit
from pvt_xl.lab.assignment import Assignment
from pvt_xl.lab.columns import Column, Numbers
from pvt_xl.lab.headers import meaning_of
from pvt_xl.lab.layout import holds_number, looks_like_header
from pvt_xl.lab.liberation import LIBERATION_KEYS, Liberation, liberation_from
from pvt_xl.lab.numbers import is_numeric, means_not_measured
from pvt_xl.lab.options import ReadingOptions
from pvt_xl.lab.row_kinds import footer_length, labelled_summaries
from pvt_xl.lab.sheet import Row, Sheet, cell_at, quoted, row_list, text_of
from pvt_xl.lab.sheet_choice import choose_sheet
from pvt_xl.lab.sources import open_sheets
from pvt_xl.lab.surroundings import gauge_note_warnings, is_label
from pvt_xl.lab.vocabulary import OIL_SG

BLOCK_ROWS = 10_000
_BLOCK_CELLS = 400_000
_FOOTER_ROWS = 200
_ROWS_LISTED = 1000
_SWITCHED_OFF = frozenset({"no", "n", "false", "0"})


@dataclass(frozen=True, eq=False)
class Block:
    """Consecutive rows from under the header. `values` are in field units: NaN for blank, infinity for unreadable."""

    cells: list[Row]
    rows: NDArray[np.int64]
    is_data: Mask
    included: Mask
    values: dict[str, Floats]
    columns: Mapping[str, Column]
    numbers: Mapping[str, Numbers]
    """Each column as it was read, before any conversion of basis."""
    shifted: Mask
    """Rows with more fields than the header, whose numbers may stand under the wrong names."""

    def why(self, key: str, place: int) -> str:
        """Why a value is not a finite number."""
        name = key.upper()
        if key not in self.columns:
            return f"{name} is blank"
        cell, numbers = self.cells[place][self.columns[key].index], self.numbers[key]
        if self.shifted[place]:
            return "the row has more fields than the header; put quotation marks around any that holds a separator"
        if np.isinf(numbers.values[place]):
            return f"{name} is {'the text ' * isinstance(cell, str)}{quoted(cell, 40)}, not a number"
        if np.isinf(self.values[key][place]):
            return f"{name} is {text_of(cell)}, which cannot be moved to the separator basis"
        if np.isfinite(numbers.values[place]):
            return f"{name} is given only at the bubble point, and this row is at another pressure"
        return f"{name} is {quoted(cell, 40)}, taken as not measured" if text_of(cell) else f"{name} is blank"


class Table:
    """`reading` says what was taken for what. It and `warnings` are complete once the blocks have been read."""

    def __init__(
        self,
        sheets: Iterable[Sheet],
        source: str,
        options: ReadingOptions,
        required: Collection[str] = (),
        optional: Collection[str] = (),
    ) -> None:
        chosen = choose_sheet(sheets, source, options)
        self.source, self.sheet, self._options = source, chosen.sheet, options
        head, layout = chosen.head, chosen.layout
        converts = options.separator_rs or options.separator_bo
        optional = (*optional, *(LIBERATION_KEYS if converts else ()))
        self._taken = taken = Assignment(head, layout, options, required, optional)
        self.headers, self.header_row, self.above = layout.headers, layout.names_row, head[: layout.first_row]
        self.units, self.columns, self.borrowed = taken.units, taken.columns, taken.borrowed
        self.constants, self.decimal = taken.constants, taken.decimal or "."
        self._of_undepleted_oil = [
            key
            for key in self.columns.keys() & {"bo", "rho"}
            if self.borrowed.get(key) == f"{key}b" or "initial" in meaning_of(self.columns[key].header).ideas
        ]
        self._head = head[layout.first_row :]
        self._read = dict(taken.columns) | ({OIL_SG: taken.oil_sg} if taken.oil_sg else {})
        self._reading = [*chosen.reading, *taken.reading]
        self._warnings = [*chosen.warnings, *taken.warnings]
        unsettled = {key: x for key, x in taken.columns.items() if key not in options.column_units}
        self._warnings.extend(gauge_note_warnings(head, unsettled))
        self._liberation: Liberation | None = None
        self._switch, self.label_column = taken.switch, taken.label
        self._start()
        self._refuse_shifted_table()
        self._warn_of_unread_units()
        if taken.decimal == ",":
            self._reading.append("Numbers have a decimal comma")
        if converts:
            first = self._block([row.copy() for row in self._head], len(self.above) + 1, last=True)
            values = {key: x[first.is_data & first.included] for key, x in first.values.items()}
            self._liberation = liberation_from(values, self.units, options)
            self._reading.extend(self._liberation.reading)
            self._warnings.extend(self._liberation.warnings)
            self._start()

    def _refuse_shifted_table(self) -> None:
        rows = [row.copy() for row in self._head[:_FOOTER_ROWS] if any(row)]
        if len(rows) > 1 and self._pad(rows).mean() > 0.9:
            raise InputError(
                f"the rows of {self.source} have more fields than the header, as when decimal commas are also "
                "separated by commas; give every column a header, or save it with semicolons or as xlsx"
            )

    def _warn_of_unread_units(self) -> None:
        place, row = next(((x, row) for x, row in enumerate(self._head) if any(row)), (0, []))
        cells = [text_of(cell_at(row, column.index)) for column in self.columns.values()]
        texts = [cell for cell in cells if not means_not_measured(cell)]
        if len(texts) > 1 and not any(map(holds_number, texts)) and not self._repeats_header(row):
            self._warnings.append(
                f"Row {len(self.above) + place + 1} ({', '.join(map(quoted, texts[:4]))}) was not understood; "
                "if it holds units, give them with --unit NAME=UNIT."
            )

    def _start(self) -> None:
        self._skipped: list[int] = []
        self._second_table = self._rows_after = 0
        self._merged: dict[tuple[int, int], Any] = {}

    @property
    def headed_as_liberation(self) -> bool:
        return bool({"rsd", "bod"} & set(self.borrowed.values()))

    @property
    def converted(self) -> bool:
        """Whether Rs and Bo are moved from a liberation to the separator basis."""
        return self._liberation is not None

    @property
    def reading(self) -> tuple[str, ...]:
        listed = row_list(self._skipped) + (" or more" if len(self._skipped) >= _ROWS_LISTED else "")
        skipped = [f"Not samples, but notes, headers, averages or rows without numbers: {listed}"]
        return (*self._reading, *(skipped if self._skipped else ()))

    @property
    def warnings(self) -> tuple[str, ...]:
        second = (
            f"Row {self._second_table} starts another table, with other headers or units, whose {self._rows_after} "
            "rows were not read; put it on a sheet of its own."
        )
        return (*self._warnings, *([second] if self._rows_after else ()))

    def unit(self, key: str) -> Unit:
        """The unit in which to show a quantity: the user's own, that of a column of its kind, or their system's."""
        quantity, options = QUANTITIES[key], self._options
        alike = (unit for unit in self.units.values() if unit.dimension == quantity.dimension)
        own = self.units.get(key) or options.column_units.get(key)
        return options.at_atmosphere(own or next(alike, quantity.unit(self._taken.choice.system)))

    def blocks(self) -> Iterator[Block]:
        """Every row under the header, in order. It can be run once."""
        rows = itertools.chain(self._head, self.sheet.rows)
        size = max(min(BLOCK_ROWS, _BLOCK_CELLS // len(self.headers)), _FOOTER_ROWS)
        number, ahead = len(self.above) + 1, list(itertools.islice(rows, _FOOTER_ROWS))
        while ahead:
            cells = ahead + list(itertools.islice(rows, size - len(ahead)))
            # The last block takes the whole footer.
            ahead = list(itertools.islice(rows, _FOOTER_ROWS))
            if len(ahead) < _FOOTER_ROWS:
                cells, ahead = cells + ahead, []
            yield self._block(cells, number, last=not ahead)
            number += len(cells)

    def _block(self, cells: list[Row], first_row: int, last: bool) -> Block:
        count, all_text = len(cells), bool(self.sheet.delimiter)
        rows = np.arange(first_row, first_row + count)
        shifted = self._pad(cells)
        by_column: list[Sequence[Any]] = list(itertools.islice(zip(*cells, strict=False), len(self.headers)))
        self._fill_merged(by_column, first_row - 1)
        numbers = {
            key: column.read(by_column[column.index], self._options, first_row, all_text)
            for key, column in self._read.items()
        }
        is_data = self._data_rows(cells, by_column, numbers, first_row, last)
        values = {key: np.where(shifted, np.inf, x.values) for key, x in numbers.items()}
        values |= {key: np.full(count, value) for key, value in self.constants.items()}
        if "p" in values and "pb" in values:
            for key in self._of_undepleted_oil:
                values[key] = np.where(values["p"] < 0.999 * values["pb"], np.nan, values[key])
        if self._liberation:
            values |= self._liberation.convert(values)
        included = ~self._options.excluded(rows)
        if self._switch is not None:
            included &= [text_of(cell).casefold() not in _SWITCHED_OFF for cell in by_column[self._switch]]
        return Block(cells, rows, is_data, included, values, self._read, numbers, shifted)

    def _pad(self, cells: list[Row]) -> Mask:
        """Bring short rows to the header's width, and find the long ones whose fields have moved."""
        width, shifted = len(self.headers), np.zeros(len(cells), dtype=bool)
        if set(map(len, cells)) != {width}:
            last = max(self._taken.numeric, default=0)
            for place, row in enumerate(cells):
                if len(row) < width:
                    row.extend([""] * (width - len(row)))
                elif extra := [cell for cell in row[width:] if text_of(cell)]:
                    # Text after a whole row is a remark or a title block. A number there was pushed along.
                    is_whole = all(not text_of(row[x]) or holds_number(row[x]) for x in self._taken.numeric)
                    pushed = text_of(row[width]) and (is_numeric(extra[0]) or last < width - 1 or not is_whole)
                    shifted[place] = bool(pushed) and not self._only_last_text_split(row, is_whole)
        return shifted

    def _only_last_text_split(self, row: Row, is_whole: bool) -> bool:
        """A comma in a last column of remarks moves no number."""
        after = row[max(self._taken.numeric, default=0) + 1 :]
        return is_whole and not any(map(is_numeric, after[:1] + row[len(self.headers) - 1 :][:1]))

    def _fill_merged(self, by_column: list[Sequence[Any]], top: int) -> None:
        """A cell that is merged down several rows holds for each of them."""
        for index, first, last in self.sheet.merged:
            if index < len(by_column) and len(self.above) <= first < top + len(by_column[index]) and last >= top:
                column = by_column[index]
                column = by_column[index] = column if isinstance(column, list) else list(column)
                if first >= top:
                    self._merged[index, first] = column[first - top]
                for place in range(max(first - top, 0), min(last + 1 - top, len(column))):
                    column[place] = self._merged[index, first]

    def _data_rows(
        self,
        cells: list[Row],
        by_column: Sequence[Sequence[Any]],
        numbers: Mapping[str, Numbers],
        first_row: int,
        last: bool,
    ) -> Mask:
        counts = np.zeros(len(cells), dtype=np.int64)
        for column in numbers.values():
            counts += np.isfinite(column.values) | column.marked
        is_data, numeric = counts > 0, self._taken.numeric
        ended = 0 if self._second_table else len(cells)
        for place in np.flatnonzero(~is_data).tolist():
            row = cells[place]
            if not any(row):
                continue
            is_data[place] = any(holds_number(row[index]) for index in numeric)
            if place < ended and not is_data[place] and looks_like_header(row) and not self._repeats_header(row):
                ended, self._second_table = place, first_row + place
        labels = [x for index, x in enumerate(by_column[:4]) if index not in numeric]
        labels += [by_column[x.index] for key, x in self._read.items() if np.isinf(numbers[key].values).any()]
        is_data[list(labelled_summaries(cells, labels, bool(self.sheet.delimiter)))] = False
        for key, read in numbers.items():
            # A constant that is written under the table has its label where a number belongs.
            texts = by_column[self._read[key].index]
            is_data[
                [x for x in np.flatnonzero(np.isinf(read.values) & (counts <= 1)).tolist() if is_label(texts[x])]
            ] = False
        if last:
            filled = max(np.flatnonzero(is_data), default=0) + 1
            tail = slice(max(filled - _FOOTER_ROWS, 0), filled)
            found = [sum(holds_number(cell_at(row, x)) for x in numeric) for row in cells[tail]]
            is_data[filled - footer_length(cells[tail], found, len(numeric)) : filled] = False
        self._rows_after += int(is_data[ended:].sum())
        is_data[ended:] = False
        if len(self._skipped) < _ROWS_LISTED:
            others = (x for x in np.flatnonzero(~is_data[:ended]).tolist() if any(map(text_of, cells[x])))
            self._skipped.extend(first_row + place for place in itertools.islice(others, _ROWS_LISTED))
        return is_data

    def _repeats_header(self, row: Row) -> bool:
        def texts(cells: Row) -> list[str]:
            return [text_of(cell_at(cells, index)).casefold() for index in self._taken.numeric]

        return any(texts(row) == texts(above) for above in self.above[max(self.header_row - 2, 0) :])


@contextmanager
def open_table(
    path: Path, options: ReadingOptions, required: Collection[str] = (), optional: Collection[str] = ()
) -> Iterator[Table]:
    """The table in a file. Lacking a `required` quantity is an error; an `optional` one is read if it is there."""
    with open_sheets(path, options.sheet) as sheets:
        yield Table(sheets, path.name, options, required, optional)
