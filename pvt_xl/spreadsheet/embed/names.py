"""Which of our names a workbook can take, and writing them into its list of names."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from xml.sax.saxutils import escape

from pvt_xl.spreadsheet.embed.markup import Document, Element, element_markup
from pvt_xl.spreadsheet.embed.package import Package
from pvt_xl.spreadsheet.lambdas.definition import DefinedName, fingerprint, is_sealed

_VBA_FUNCTION = re.compile(r"^[ \t]*(?:(?:Public|Static)[ \t]+)*Function[ \t]+(\w+)", re.IGNORECASE | re.MULTILINE)


def macro_functions(package: Package) -> list[str] | None:
    """The public functions of the workbook's macros; None if the macros cannot be read."""
    if not any(x.kind == "vbaProject" for x in package.relationships(package.workbook_part).values()):
        return []
    from pyopenvba import ExcelFile

    try:
        with ExcelFile(package.path) as book:
            return [name for source in book.vba_modules().values() for name in _VBA_FUNCTION.findall(source)]
    except Exception:  # whatever the reader makes of a strange project, the macros are still copied untouched
        return None


class Names:
    """The defined names of the workbook part. Excel ignores their letter case."""

    def __init__(self, workbook: Document, sheets: Sequence[str]) -> None:
        self.workbook, self.sheets = workbook, sheets
        self.elements = workbook.root.listed("definedNames")
        self._by_name: dict[str, list[Element]] = defaultdict(list)
        for element in self.elements:
            self._by_name[element.attributes.get("name", "").upper()].append(element)
        self.replaced: set[Element] = set()

    def clash(self, function: DefinedName, is_add_in: Callable[[str], bool]) -> str | None:
        """What of the user's own stands in the way of this function or one of its parts."""
        for wanted in (function, *function.parts):
            for element in self._by_name.get(wanted.name.upper(), ()):
                alias = re.fullmatch(rf"(\[\d+\])!{re.escape(wanted.name)}", element.text, re.IGNORECASE)
                if not (_is_ours(element, wanted) or (alias and is_add_in(alias[1]))):
                    scope = element.attributes.get("localSheetId", "")
                    known = scope.isdecimal() and int(scope) < len(self.sheets)
                    where = f" on the sheet {self.sheets[int(scope)]}" if known else ""
                    edited = "[pvt_xl " in element.attributes.get("comment", "")
                    return f"{'an edited copy of' if edited else 'its own name'} {wanted.name}{where}"
        return None

    def write(self, functions: Sequence[DefinedName]) -> tuple[list[str], list[str]]:
        """Gives the functions that were added, and those that were brought up to date."""
        added: list[str] = []
        updated: list[str] = []
        new = []
        for function in functions:
            changed = False
            for wanted in (function, *function.parts):
                present = self._by_name.get(wanted.name.upper(), [])
                for element in present:  # copying a sheet leaves copies of our names that belong to that sheet
                    if (element.text, element.attributes.get("comment")) != (wanted.formula, wanted.comment):
                        self.workbook.replace(element, self._markup(wanted, element.attributes.get("localSheetId")))
                        changed = True
                if all("localSheetId" in element.attributes for element in present):
                    new.append(self._markup(wanted))
                    changed = True
                self.replaced.update(present)
            if changed:
                (updated if function.name.upper() in self._by_name else added).append(function.name)
        self._append("".join(new))
        return added, updated

    def _markup(self, wanted: DefinedName, scope: str | None = None) -> str:
        attributes = {"name": wanted.name, "comment": wanted.comment} | ({"localSheetId": scope} if scope else {})
        return element_markup(f"{self.workbook.root.prefix}definedName", attributes, escape(wanted.formula))

    def _append(self, markup: str) -> None:
        if not markup:
            return
        root = self.workbook.root
        listing = element_markup(f"{root.prefix}definedNames", {}, markup)
        if self.elements:
            self.workbook.insert_after(self.elements[-1], markup)
        elif empty := root.find("definedNames"):
            self.workbook.replace(empty, listing)
        else:
            self.workbook.insert_after(last_of(root, "sheets", "functionGroups", "externalReferences"), listing)


def last_of(root: Element, *names: str) -> Element:
    """The schema fixes the order of the workbook's elements, so a new one goes after the last of those before it."""
    return [child for child in root.children if child.name in names][-1]


def _is_ours(element: Element, wanted: DefinedName) -> bool:
    if element.text == wanted.formula or is_sealed(element.text, element.attributes.get("comment", "")):
        return True
    return fingerprint(element.text) == fingerprint(wanted.formula)  # some programs drop the comment
