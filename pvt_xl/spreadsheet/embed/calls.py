"""Finding the calls of our functions in a workbook's formulas, and pointing them at the names instead of the add-in."""

from __future__ import annotations

import html
import re
from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from urllib.parse import unquote
from xml.sax.saxutils import escape

# Cells, conditional formats, validations and the columns of tables.
_FORMULA = re.compile(
    rb"<(?:[\w.-]+:)?(?P<tag>f|formula[12]?|calculatedColumnFormula|totalsRowFormula)(?P<attributes>\s[^>]*)?(?<!/)>"
    rb"(?:<!\[CDATA\[(?P<literal>.*?)\]\]>|(?P<text>[^<]+))",
    re.DOTALL,
)
_CALL = re.compile(
    r"""
      "(?:[^"]|"")*"
    | (?<![\w.!\]])
      (?: (?P<source>\[\d+\] | '(?:[^']|'')+' | [\w.]+)! )? (?P<unbound>_xludf\.)? (?P<name>[^\W\d][\w.]*) (?=\()
    | '(?:[^']|'')*'
    | \[(?:'.|[^\[\]'])*\]
    """,
    re.VERBOSE | re.IGNORECASE,
)
_CELL = re.compile(rb"<(?:[\w.-]+:)?c(?=[\s>])(?P<attributes>[^<>]*)>\s*$")
_ADDRESS = re.compile(rb"""\sr(?:ef)?\s*=\s*["']([A-Z\d:]+)""")
_ADD_IN = re.compile(r"pvt[-_ ]?xl.*\.xlam?")
_ARGUMENT_TOKEN = re.compile(r""""[^"]*"|'[^']*'|[()]|(?<![\w$])\$?[A-Z]{1,3}:\$?[A-Z]{1,3}(?![\w$(])""")
_PLACES_KEPT = 10_000


@dataclass
class Places:
    """Where a function is called. A million rows are counted, but not all kept."""

    count: int = 0
    first: list[str] = field(default_factory=list)

    def add(self, place: str) -> None:
        if self.first[-1:] != [place]:
            self.count += 1
            self.first += [place] if len(self.first) < _PLACES_KEPT else []


def file_name(address: str) -> str:
    return re.split(r"[\\/]", unquote(address))[-1]


class Calls:
    """Sorts calls by what will answer them.

    `embedded` are the names that get a LAMBDA, and `own` those that the workbook defines itself, in capitals. `links`
    gives the file behind each ``[1]``. `add_ins` are further files to take for our add-in.
    """

    def __init__(
        self, embedded: Collection[str], own: Collection[str], links: Mapping[str, str], add_ins: Collection[str]
    ) -> None:
        self.embedded, self.own, self.links = embedded, own, links
        self.add_ins = {file_name(name).lower() for name in add_ins}
        self.families = {name.partition("_")[0] + "_" for name in embedded} | {"PVT_", "FLUID_"}
        self.relinked = 0
        self.relinked_from: set[str] = set()
        self.in_use: set[str] = set()
        self.missing: dict[str, Places] = defaultdict(Places)
        self.foreign: dict[tuple[str, str], Places] = defaultdict(Places)
        self.whole_columns = Places()
        """The formulas that call a LAMBDA and hold a whole column, which only the add-in cuts to its used rows."""
        words = {*self.families, *(name for name in embedded if "_" not in name)}
        self._hint = re.compile("|".join([*map(re.escape, words), r"\]!"]).encode(), re.IGNORECASE)

    def _file_behind(self, source: str) -> str:
        return self.links.get(source, "") if source.startswith("[") else file_name(source.strip("'"))

    def is_add_in(self, source: str) -> bool:
        """A link that leads nowhere counts too. Another file's PB_STANDING may take other arguments, and does not."""
        file = self._file_behind(source).lower()
        return source != "[0]" and (not file or file in self.add_ins or bool(_ADD_IN.fullmatch(file)))

    def relink(self, formula: str, place: str | None = None) -> str:
        """The formula with plain names for the add-in's. Given a `place`, its calls are put on record."""
        return _CALL.sub(lambda call: self._relink_call(call, place) if call["name"] else call[0], formula)

    def _relink_call(self, call: re.Match[str], place: str | None) -> str:
        name, source = call["name"].upper(), call["source"]
        through_add_in = bool(source) and self.is_add_in(source)
        relinks = name in self.embedded and (through_add_in or (not source and bool(call["unbound"])))
        if place is not None:
            if source and source != "[0]" and not through_add_in:
                if name in self.embedded:
                    self.foreign[name, self._file_behind(source)].add(place)
            elif name in self.embedded:
                self.in_use.add(name)
                if _has_whole_column(call.string[call.end() :]):
                    self.whole_columns.add(place)
            elif through_add_in or (name not in self.own and name.startswith(tuple(self.families))):
                self.missing[name].add(place)
            if relinks:
                self.relinked += 1
                self.relinked_from.add(source or "")
        return name if relinks else call[0]

    def survey(self, block: bytes, sheet: str) -> None:
        """Put on record the calls in a piece of a sheet's or a table's XML."""
        for element in _FORMULA.finditer(block):
            if self._hint.search(element[0]):
                self.relink(_text(element), _place(block, element, sheet))

    def relink_block(self, block: bytes) -> bytes:
        return _FORMULA.sub(self._relink_element, block)

    def _relink_element(self, element: re.Match[bytes]) -> bytes:
        if not self._hint.search(element[0]) or (new := self.relink(old := _text(element))) == old:
            return element[0]
        return element[0][: element[0].index(b">") + 1] + escape(new, {"\r": "&#13;"}).encode()


def _has_whole_column(after_name: str) -> bool:
    """Whether one of a call's own arguments is a reference such as A:A."""
    depth = 0
    for token in _ARGUMENT_TOKEN.findall(after_name):
        depth += (token == "(") - (token == ")")
        if depth == 0 or (depth == 1 and token[0] not in "()\"'"):
            return bool(depth)
    return False


def _text(element: re.Match[bytes]) -> str:
    """As an XML parser would read it."""
    text = re.sub(r"\r\n?", "\n", (element["text"] or element["literal"]).decode(errors="replace"))
    return html.unescape(text) if element["text"] else text


def _place(block: bytes, element: re.Match[bytes], sheet: str) -> str:
    """A formula that is shared, or fills a block, is named by its whole range."""
    cell = _CELL.match(block, max(0, block.rfind(b"<", 0, element.start())), element.start())
    if not cell:
        return f"{sheet} ({'a table' if element['tag'].endswith(b'Formula') else 'a validation or conditional format'})"
    address = _ADDRESS.search((element["attributes"] or b"") + cell["attributes"])
    return f"{sheet}!{address[1].decode()}" if address else f"{sheet} (a cell)"
