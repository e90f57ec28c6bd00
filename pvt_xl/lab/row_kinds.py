"""Which rows under the header are not samples: notes, averages, repeated headers and any second table."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import Any

from pvt_xl.lab.numbers import is_numeric
from pvt_xl.lab.sheet import Row, text_of

_ALWAYS = (
    r"averages?|avg|mean|median|sub-?totals?|grand total|std?\.? ?dev\w*|std|standard deviation|variance|minimum"
    r"|maximum|promedio|m[eé]dia|moyenne|mittelwert|среднее|итого|平均值?|合计"
)
_AT_THE_FOOT = r"totals?|totale|sum|summe|suma|count|min|max|m[ií]nimo|m[aá]ximo|range|sd|p[159]0"
_QUALIFIER = r"(?:(?:overall|arithmetic|weighted|field) )?"
_TAIL = r"(?: (?:values?|of .{1,30}|\(.{1,30}\)))?[ .:=]*"
_SUMMARY = re.compile(rf"{_QUALIFIER}(?:{_ALWAYS}|{_AT_THE_FOOT}){_TAIL}")
# It starts with a literal, which lets the search skip from line to line: a column can hold a million names.
_SUMMARY_LINE = re.compile(rf"\n(?= *[afgmopsvw\u0400-\u9fff]) *({_QUALIFIER}(?:{_ALWAYS}){_TAIL})(?=\n)")


def _label(row: Row) -> str:
    """The first cell with anything in it, if that is text."""
    first = next((cell for cell in row if text_of(cell)), "")
    return first.strip() if isinstance(first, str) else ""


def labelled_summaries(rows: Sequence[Row], columns: Sequence[Sequence[Any]], all_text: bool) -> Iterator[int]:
    """The positions of rows that begin with a word such as Average, which is never a sample's name."""
    for column in columns:
        texts = column if all_text else [cell for cell in column if isinstance(cell, str)]
        if labels := {label.strip() for label in _SUMMARY_LINE.findall("\n".join(["", *texts, ""]).lower())}:
            found = (i for i, cell in enumerate(column) if isinstance(cell, str) and cell.strip().lower() in labels)
            yield from (i for i in found if _label(rows[i]) == column[i].strip())


def footer_length(rows: Sequence[Row], numbers: Sequence[int], width: int) -> int:
    """How many of the table's last rows are a footer. `numbers` counts each row's numbers in the `width` columns.

    Total and Max can also be a company and a well, so they count only here, and only if no sample is so named.
    """
    start = len(rows)
    while start:
        row, count = rows[start - 1], numbers[start - 1]
        label = _label(row)
        remark = width > 2 and count == 1 and not is_numeric(label) and sum(map(bool, map(text_of, row))) <= 3
        after_gap = any(not any(map(text_of, x)) for x in rows[max(start - 8, 0) : start - 1])
        summary = _SUMMARY.fullmatch(label.lower()) and sum(_label(x) == label for x in rows) == 1
        if count and not summary and not (label and remark and after_gap):
            break
        start -= 1
    return len(rows) - start if any(numbers[:start]) else 0
