"""Where the table is in a sheet: its header rows, its first data row, and the constants written around it."""

# ruff: noqa: RUF001  (the look-alike characters are ones that files really hold)

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any

from pvt_xl.lab.headers import meaning_of
from pvt_xl.lab.numbers import is_numeric, means_not_measured, split_unit
from pvt_xl.lab.sheet import Row, cell_at, text_of
from pvt_xl.lab.unit_labels import UNIT_SPELLINGS, spelling_of

HEAD_ROWS = 1000
"""The layout, the units and the decimal mark are settled on this many rows."""
_SEARCHED_ROWS = 300
_ROWS_TRIED = 30


@dataclass(frozen=True)
class Layout:
    """Rows are counted from 0. `headers` has one text for each column, with its header rows joined."""

    names_row: int
    first_row: int
    headers: tuple[str, ...]
    names: tuple[str, ...]
    """The cells of the row of names alone."""
    quantities: int
    depth: int
    """How many of the first rows hold numbers."""

    @property
    def merit(self) -> int:
        return self.quantities * min(self.depth, 3)


def same_header(first: str, second: str) -> bool:
    return "".join(first.casefold().split()) == "".join(second.casefold().split())


def holds_number(cell: Any) -> bool:
    """A number, alone or with a unit after it."""
    if is_numeric(cell):
        return True
    return isinstance(cell, str) and spelling_of(split_unit(cell)[1]) in UNIT_SPELLINGS


def _texts(row: Row) -> list[str]:
    return [" ".join(text_of(cell).split()) for cell in row]


def _named_columns(row: Row, named: Collection[str]) -> list[int]:
    return [
        index
        for index, cell in enumerate(row)
        if isinstance(cell, str)
        and cell
        and (meaning_of(cell).key or any(same_header(cell, header) for header in named))
        and not holds_number(cell)
    ]


def looks_like_header(row: Row) -> bool:
    """Two or more cells that name a quantity or a unit, and no number."""
    meanings = [meaning_of(cell) for cell in row if isinstance(cell, str) and cell]
    telling = sum(bool(x.key or x.labels) and not x.unknown for x in meanings)
    return telling > 1 and not any(map(holds_number, row))


def _continues_header(row: Row, columns: Sequence[int]) -> bool:
    cells = [text_of(cell_at(row, index)) for index in columns]
    numbers = [cell for cell in cells if holds_number(cell) and not meaning_of(cell).power]
    meanings = [meaning_of(cell) for cell in cells if cell not in numbers and not means_not_measured(cell)]
    if len(meanings) == 1 and sum(bool(text_of(cell)) for cell in row) == 1:
        return meanings[0].understood
    # A row of units may have a 1 for a ratio, or 60 F under the API.
    return sum(bool(x.understood or x.strange_unit) for x in meanings) > len(numbers)


def _numbers_the_columns(row: Row) -> bool:
    """Reports often put 1, 2, 3... under the headers."""
    cells = [text.strip("()") for text in _texts(row) if text]
    return len(cells) > 3 and cells == [str(number) for number in range(1, len(cells) + 1)]


def _with_upper_row(headers: list[str], upper: list[str]) -> list[str]:
    """Join the words above each name where they say more about it, as "Separator" does above "Pressure"."""
    keys = [meaning_of(header).key for header in headers]
    repeated = {key for key, count in Counter(keys).items() if count > 1}
    lone_title = sum(map(bool, upper)) == 1 and bool(upper[0]) and len(upper[0].split()) > 2
    joined, group = [], ""
    for header, key, above in zip(headers, keys, upper, strict=True):
        group = above or group
        # A merged cell stands over several columns, but only its first holds the text.
        words_above = above or (group if header and (not key or key in repeated) else "")
        both = f"{words_above} {header}".strip()
        meaning = meaning_of(words_above)
        fits = meaning.understood and (meaning_of(both).key or not key or "other" in meaning.ideas)
        if not above and not meaning_of(both).key and "other" not in meaning.ideas:
            fits = False
        joined.append(both if (fits or not header) and not lone_title else header)
    return joined


def _layout_at(head: Sequence[Row], top: int, named: Collection[str]) -> Layout | None:
    columns = _named_columns(head[top], named)
    if not columns:
        return None
    width = len(head[top])
    names = _texts(head[top])
    headers, first = list(names), top + 1
    filled = [index for index, name in enumerate(names) if name]
    for below in range(top + 1, min(top + 4, len(head))):
        if not any(map(text_of, head[below])):
            continue
        if not _continues_header(head[below], columns):
            break
        if [text_of(cell_at(head[below], x)) for x in filled] == [names[x] for x in filled]:
            break
        more = _texts([cell_at(head[below], index) for index in range(width)])
        headers = [
            f"{x} {y}".strip() if re.search(r"[^-–—\s()\[\]]", y) else x for x, y in zip(headers, more, strict=True)
        ]
        first = below + 1
    first += first < len(head) and _numbers_the_columns(head[first])
    for above in range(top - 1, max(top - 3, -1), -1):
        if not any(map(text_of, head[above])) or any(map(holds_number, head[above])):
            break
        headers = _with_upper_row(headers, _texts([cell_at(head[above], index) for index in range(width)]))
    columns = sorted({*_named_columns(headers, named), *(x for x in columns if not meaning_of(names[x]).key)})
    numbers, depth = Counter[int](), 0
    for row in [row for row in head[first : first + _SEARCHED_ROWS] if any(map(text_of, row))][:_ROWS_TRIED]:
        found = [index for index in columns if holds_number(cell_at(row, index))]
        if not found and looks_like_header(row):
            break
        numbers.update(found)
        depth += bool(found)
    quantities = len({meaning_of(headers[index]).key or index for index in numbers})
    return Layout(top, first, tuple(headers), tuple(names), quantities, depth)


def find_layouts(head: Sequence[Row], named: Collection[str]) -> list[Layout]:
    """Every way to read a table from the first rows, the best first. `named` are headers that the user gave."""
    filled = [index for index, row in enumerate(head) if any(row)][:_SEARCHED_ROWS]
    layouts: list[Layout] = []
    for top in filled:
        mostly_numbers = sum(map(is_numeric, head[top])) > len(_named_columns(head[top], named)) + 2
        if not mostly_numbers and (layout := _layout_at(head, top, named)):
            layouts.append(layout)
    # Of two header rows that give the same table, the one that names more is the row of names.
    layouts.sort(key=lambda x: (-x.merit, x.first_row, -len(_named_columns(list(x.names), named)), -x.names_row))
    return layouts


def runs_across(head: Sequence[Row]) -> bool:
    """Whether the names run down a column, with the samples beside them."""
    labelled = (row for row in head[:_SEARCHED_ROWS] if _named_columns(row[:3], ()) and any(map(is_numeric, row)))
    return sum(1 for _ in labelled) > 2


def plain_layout(head: Sequence[Row]) -> Layout | None:
    """For a table none of whose headers is understood: the row above the first with numbers, or no header at all."""
    first = next((index for index, row in enumerate(head) if sum(map(is_numeric, row)) > len(row) / 3), None)
    if first is None:
        return None
    names = _texts(head[first - 1]) if first else []
    names += [""] * (len(head[first]) - len(names))
    return Layout(first - 1, first, tuple(names), tuple(names), 0, 1)
