"""Add the named LAMBDAs to a copy of a user's workbook, changing only the parts that must change."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from pvt_xl.spreadsheet.embed.calls import Calls, Places, file_name
from pvt_xl.spreadsheet.embed.markup import element_markup
from pvt_xl.spreadsheet.embed.names import Names, last_of, macro_functions
from pvt_xl.spreadsheet.embed.package import Package, Relationship
from pvt_xl.spreadsheet.lambdas.definition import DefinedName


@dataclass
class Outcome:
    """`clashes` says what is in each function's way. `foreign` is by function and the other file called."""

    added: list[str] = field(default_factory=list)
    updated: list[str] = field(default_factory=list)
    relinked: int = 0
    clashes: dict[str, str] = field(default_factory=dict)
    missing: dict[str, Places] = field(default_factory=dict)
    foreign: dict[tuple[str, str], Places] = field(default_factory=dict)
    whole_columns: Places = field(default_factory=Places)
    notes: list[str] = field(default_factory=list)


def embed(package: Package, target: Path, functions: Sequence[DefinedName], add_ins: Collection[str] = ()) -> Outcome:
    """Write the copy to `target`. Calls into the files `add_ins` are relinked like those into our add-in."""
    outcome = _Embedding(package).run(functions, add_ins)
    package.save(target)
    return outcome


class _Embedding:
    def __init__(self, package: Package) -> None:
        self.package = package
        self.workbook = package.document(package.workbook_part)
        self.related = package.relationships(package.workbook_part)
        self.sheets = {
            x.attributes.get("name", ""): self._part(x.attributes.get("id", ""))
            for x in self.workbook.root.listed("sheets")
        }
        if not self.sheets:
            raise package.damaged("it lists no sheets")
        self.tables = {
            relationship.target: sheet
            for sheet, part in self.sheets.items()
            for relationship in (package.relationships(part).values() if part else ())
            if relationship.kind == "table"
        }
        self.links = {f"[{n}]": x for n, x in enumerate(self.workbook.root.listed("externalReferences"), 1)}
        self.names = Names(self.workbook, list(self.sheets))
        self.outcome = Outcome()

    def _part(self, identifier: str) -> str:
        """Empty for the macro modules that very old workbooks list as sheets."""
        if identifier and identifier not in self.related:
            raise self.package.damaged("a sheet that it lists is missing")
        return self.related[identifier].target if identifier else ""

    def _link(self, source: str) -> Relationship | None:
        return self.related.get(self.links[source].attributes.get("id", ""))

    def _linked_file(self, source: str) -> str:
        link = self._link(source)
        paths = self.package.relationships(link.target).values() if link else ()
        return next((file_name(path.target) for path in paths), "")

    def run(self, functions: Sequence[DefinedName], add_ins: Collection[str]) -> Outcome:
        outcome, taken = self.outcome, dict(self._other_names())
        own = {*taken, *(element.attributes.get("name", "").upper() for element in self.names.elements)}
        offered = {function.name.upper() for function in functions}
        calls = Calls(offered, own, {source: self._linked_file(source) for source in self.links}, add_ins)
        for function in functions:
            if clash := taken.get(function.name.upper()) or self.names.clash(function, calls.is_add_in):
                outcome.clashes[function.name] = clash
                offered.remove(function.name.upper())
        outcome.added, outcome.updated = self.names.write([x for x in functions if x.name not in outcome.clashes])
        self._relink(calls)
        outcome.relinked, outcome.missing, outcome.foreign = calls.relinked, dict(calls.missing), dict(calls.foreign)
        outcome.whole_columns = calls.whole_columns
        if calls.relinked or calls.in_use & {name.upper() for name in (*outcome.added, *outcome.updated)}:
            self._ask_for_recalculation()
        if calls.relinked:
            self._drop_links(calls)
        signed = any(x.kind == "origin" for x in self.package.relationships("").values())
        if signed and (self.workbook.changed or calls.relinked):
            outcome.notes.append("The workbook's digital signature does not cover the copy. Sign the copy again.")
        return outcome

    def _other_names(self) -> Iterator[tuple[str, str]]:
        """Tables share one list of names with the defined ones, and a macro's function is called in the same way."""
        for part in self.tables:
            name = self.package.document(part).root.attributes.get("displayName", "")
            yield name.upper(), f"a table named {name}"
        macros = macro_functions(self.package)
        if macros is None:
            self.outcome.notes.append(
                "The macros were copied but could not be read. Check that none has a function named like one of ours."
            )
        for name in macros or ():
            yield name.upper(), f"a macro function {name}"

    def _relink(self, calls: Calls) -> None:
        for part, sheet in ({part: sheet for sheet, part in self.sheets.items() if part} | self.tables).items():
            before = calls.relinked
            for block in self.package.blocks(part):
                calls.survey(block, sheet)
            if calls.relinked > before:
                self.package.rewrite(part, calls.relink_block)
        for element in self.names.elements:
            if element not in self.names.replaced:
                formula = calls.relink(element.text, f"the name {element.attributes.get('name')}")
                if formula != element.text:
                    self.workbook.set_text(element, formula)

    def _ask_for_recalculation(self) -> None:
        """The cells that call us may hold #NAME? from when nothing answered them."""
        root = self.workbook.root
        if settings := root.find("calcPr"):
            self.workbook.set_attribute(settings, "fullCalcOnLoad", "1")
        else:
            before = last_of(root, "sheets", "functionGroups", "externalReferences", "definedNames")
            self.workbook.insert_after(before, element_markup(f"{root.prefix}calcPr", {"fullCalcOnLoad": "1"}))
        for relationship in self.related.values():
            if relationship.kind == "calcChain":  # the order of calculation, which Excel works out afresh
                self.package.drop(relationship)

    def _drop_links(self, calls: Calls) -> None:
        """Excel asks about a link on every opening. Links go by number, so only the last ones can be taken out."""
        idle = [x for x in self.links if x in calls.relinked_from and not self.package.mentions(x.encode())]
        kept = list(self.links)
        while kept and kept[-1] in idle:
            if link := self._link(kept.pop()):
                self.package.drop(link)
        if kept:
            for source in list(self.links)[len(kept) :]:
                self.workbook.replace(self.links[source])
        elif listing := self.workbook.root.find("externalReferences"):
            self.workbook.replace(listing)
        if set(idle) & set(kept):
            self.outcome.notes.append(
                "The link to the add-in is now unused. If Excel asks about it, break it under Data > Edit Links."
            )
