"""Which rows under the header are not samples: notes, averages, repeated headers and any second table."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from pvt_xl.core.evaluation import Mask
from pvt_xl.core.messages import Message
from pvt_xl.lab.columns.column import Column, Numbers
from pvt_xl.lab.constants import is_label
from pvt_xl.lab.layouts.grid import holds_number, looks_like_header
from pvt_xl.lab.numbers import is_numeric
from pvt_xl.lab.sheet import Row, cell_at, row_list, text_of

FOOTER_ROWS = 200
_ROWS_LISTED = 1000
_SUMMARY_WORDS = (
    r"averages?|avg|mean|median|sub-?totals?|grand total|std?\.? ?dev\w*|std|standard deviation|variance|minimum"
    r"|maximum|promedio|m[eé]dia|moyenne|mittelwert|среднее|итого|平均值?|合计"
)
_FOOTER_WORDS = r"totals?|totale|sum|summe|suma|count|min|max|m[ií]nimo|m[aá]ximo|range|sd|p[159]0"
_QUALIFIER = r"(?:(?:overall|arithmetic|weighted|field) )?"
_TAIL = r"(?: (?:values?|of .{1,30}|\(.{1,30}\)))?[ .:=]*"
_SUMMARY = re.compile(rf"{_QUALIFIER}(?:{_SUMMARY_WORDS}|{_FOOTER_WORDS}){_TAIL}")
# It starts with a literal, which lets the search skip from line to line: a column can hold a million names.
_SUMMARY_LINE = re.compile(rf"\n(?= *[afgmopsvw\u0400-\u9fff]) *({_QUALIFIER}(?:{_SUMMARY_WORDS}){_TAIL})(?=\n)")


def _label(row: Row) -> str:
    """The first cell with anything in it, if that is text."""
    first = next((cell for cell in row if text_of(cell)), "")
    return first.strip() if isinstance(first, str) else ""


def _labelled_summaries(rows: Sequence[Row], columns: Sequence[Sequence[Any]], all_text: bool) -> Iterator[int]:
    """The positions of rows that begin with a word such as Average, which is never a sample's name."""
    for column in columns:
        texts = column if all_text else [cell for cell in column if isinstance(cell, str)]
        if labels := {label.strip() for label in _SUMMARY_LINE.findall("\n".join(["", *texts, ""]).lower())}:
            found = (i for i, cell in enumerate(column) if isinstance(cell, str) and cell.strip().lower() in labels)
            yield from (i for i in found if _label(rows[i]) == column[i].strip())


def _footer_length(rows: Sequence[Row], numbers: Sequence[int], width: int) -> int:
    """How many of the table's last rows are a footer. `numbers` counts each row's numbers in the `width` columns.

    Total and Max can also be a company and a well, so they count only here, and only if no sample is so named.
    """
    start = len(rows)
    while start:
        row, count = rows[start - 1], numbers[start - 1]
        label = _label(row)
        is_note = width > 2 and count == 1 and not is_numeric(label) and sum(map(bool, map(text_of, row))) <= 3
        after_gap = any(not any(map(text_of, x)) for x in rows[max(start - 8, 0) : start - 1])
        summary = _SUMMARY.fullmatch(label.lower()) and sum(_label(x) == label for x in rows) == 1
        if count and not summary and not (label and is_note and after_gap):
            break
        start -= 1
    return len(rows) - start if any(numbers[:start]) else 0


class RowClassifier:
    """Finds the rows of samples, block by block, and remembers the others for the report.

    `numeric` are the indices of the columns that hold any quantity, and `columns` are those that are read.
    """

    def __init__(
        self,
        header_rows: Sequence[Row],
        width: int,
        numeric: Sequence[int],
        columns: Mapping[str, Column],
        all_text: bool,
    ) -> None:
        self._header_rows, self._width, self._numeric = header_rows, width, numeric
        self._columns, self._all_text = columns, all_text
        self._skipped: list[int] = []
        self._second_table = self._rows_after = 0

    def reading(self) -> Iterator[str]:
        if self._skipped:
            rows = row_list(self._skipped) + " or more" * (len(self._skipped) >= _ROWS_LISTED)
            yield f"Not samples, but notes, headers, averages or rows without numbers: {rows}"

    def warnings(self) -> Iterator[str]:
        if self._rows_after:
            yield Message(
                f"Row {self._second_table} starts another table, with other headers or units, whose {self._rows_after} "
                "rows were not read",
                "put it on a sheet of its own.",
            )

    def repeats_header(self, row: Row) -> bool:
        def texts(cells: Row) -> list[str]:
            return [text_of(cell_at(cells, index)).casefold() for index in self._numeric]

        return any(texts(row) == texts(above) for above in self._header_rows)

    def pad(self, cells: list[Row]) -> Mask:
        """Bring short rows to the header's width, and return the long rows whose fields have moved."""
        shifted = np.zeros(len(cells), dtype=bool)
        for place, row in enumerate(cells if set(map(len, cells)) != {self._width} else ()):
            if len(row) < self._width:
                row.extend([""] * (self._width - len(row)))
            elif len(row) > self._width and text_of(row[self._width]):
                shifted[place] = self._is_shifted(row)
        return shifted

    def _is_shifted(self, row: Row) -> bool:
        """Text after a complete row is a comment or a title block. A number there was pushed along."""
        last = max(self._numeric, default=0)
        if not all(not text_of(row[x]) or holds_number(row[x]) for x in self._numeric):
            return True
        pushed = is_numeric(row[self._width]) or last < self._width - 1
        # A comma in a last column of comments moves no number.
        return pushed and (is_numeric(row[last + 1]) or is_numeric(row[self._width - 1]))

    def data_rows(
        self,
        cells: list[Row],
        by_column: Sequence[Sequence[Any]],
        numbers: Mapping[str, Numbers],
        first_row: int,
        last: bool,
    ) -> Mask:
        """The rows of one block that are samples. `last` says that the block ends the table."""
        counts = np.zeros(len(cells), dtype=np.int64)
        for column in numbers.values():
            counts += np.isfinite(column.values) | column.is_placeholder
        is_data = counts > 0
        end = self._table_end(cells, is_data, first_row)
        is_data[self._labelled_rows(cells, by_column, numbers, counts)] = False
        if last:
            filled = max(np.flatnonzero(is_data), default=0) + 1
            tail = cells[max(filled - FOOTER_ROWS, 0) : filled]
            found = [sum(holds_number(cell_at(row, x)) for x in self._numeric) for row in tail]
            is_data[filled - _footer_length(tail, found, len(self._numeric)) : filled] = False
        self._rows_after += int(is_data[end:].sum())
        is_data[end:] = False
        if len(self._skipped) < _ROWS_LISTED:
            others = (x for x in np.flatnonzero(~is_data[:end]).tolist() if any(map(text_of, cells[x])))
            self._skipped.extend(first_row + place for place in itertools.islice(others, _ROWS_LISTED))
        return is_data

    def _table_end(self, cells: list[Row], is_data: Mask, first_row: int) -> int:
        """Where a second table starts in the block. Rows whose numbers are in unread columns are added to `is_data`."""
        end = 0 if self._second_table else len(cells)
        for place in (x for x in np.flatnonzero(~is_data).tolist() if any(cells[x])):
            row = cells[place]
            is_data[place] = any(holds_number(row[index]) for index in self._numeric)
            if place < end and not is_data[place] and looks_like_header(row) and not self.repeats_header(row):
                end, self._second_table = place, first_row + place
        return end

    def _labelled_rows(
        self, cells: list[Row], by_column: Sequence[Sequence[Any]], numbers: Mapping[str, Numbers], counts: Any
    ) -> list[int]:
        """Summaries such as Average, and constants under the table, whose label stands where a number belongs."""
        labels = [x for index, x in enumerate(by_column[:4]) if index not in self._numeric]
        constants: list[int] = []
        for key, read in numbers.items():
            if (is_text := np.isinf(read.values)).any():
                labels.append(texts := by_column[self._columns[key].index])
                constants += (x for x in np.flatnonzero(is_text & (counts <= 1)).tolist() if is_label(texts[x]))
        return [*_labelled_summaries(cells, labels, self._all_text), *constants]
