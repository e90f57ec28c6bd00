"""Rows as CSV or TSV. Whole columns are checked and joined at once, which is several times as fast as csv.writer."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TextIO

import numpy as np

from pvt_xl.bulk.cells import Cells
from pvt_xl.lab.sheet import text_of

# Text that a spreadsheet would run as a formula. A signed number, or a dash for "not measured", is harmless.
_FORMULA = re.compile(r"\0\s*+(?![-+][\d.,' ]*+(?:[eE][-+]?\d+)?\s*\0|-+\0)[-+=@]")


@dataclass(frozen=True)
class Dialect:
    delimiter: str = ","
    decimal: str = "."
    encoding: str = "utf-8"


class TextOutput:
    def __init__(self, stream: TextIO, dialect: Dialect) -> None:
        self._stream, self._dialect = stream, dialect
        self._special = (dialect.delimiter, '"', "\n", "\r")
        self.decimal = dialect.decimal
        self.guarded = False
        """Whether any text got an apostrophe, to keep it from being a formula."""

    def write(self, columns: Sequence[Cells]) -> None:
        lines = map(self._dialect.delimiter.join, zip(*map(self._fields, columns), strict=True))
        self._stream.write("\r\n".join(lines) + "\r\n")

    def _fields(self, cells: Cells) -> Sequence[str]:
        if isinstance(cells, np.ndarray):
            joined = ("%.15g\0" * len(cells) % tuple(cells.tolist())).replace("nan", "")
            texts: Sequence[str] = joined.replace(".", self.decimal).split("\0")[:-1]
            if self.decimal != self._dialect.delimiter:
                return texts
        else:
            texts = cells
        try:
            joined = "\0".join(texts)
        except TypeError:
            texts = list(map(self._text, texts))
            joined = "\0".join(texts)
        signed = any(sign in joined for sign in "-+=@")
        if not any(x in joined for x in self._special) and not (signed and _FORMULA.search(f"\0{joined}\0")):
            return texts
        fields = {text: self._field(text) for text in set(texts)}
        return list(map(fields.__getitem__, texts))

    def _text(self, cell: Any) -> str:
        if isinstance(cell, float):
            return text_of(cell).replace(".", self.decimal)
        return cell if isinstance(cell, str) else text_of(cell)

    def _field(self, text: str) -> str:
        if _FORMULA.match(f"\0{text}\0"):
            text, self.guarded = f"'{text}", True
        return '"' + text.replace('"', '""') + '"' if any(x in text for x in self._special) else text


@contextmanager
def text_output(path: Path, headers: Sequence[str], dialect: Dialect) -> Iterator[TextOutput]:
    with path.open("w", encoding=dialect.encoding, errors="replace", newline="") as stream:
        output = TextOutput(stream, dialect)
        output.write([[header] for header in headers])
        yield output
