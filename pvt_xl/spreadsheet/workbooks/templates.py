"""The template workbooks. ``pvt-xl build workbook_templates --templates-only --force`` renews the committed ones."""

from __future__ import annotations

import importlib
from dataclasses import dataclass
from pathlib import Path

from pvt_xl.spreadsheet.toolkit.book import Edition

# The stem of each file's name, and the module of this package whose `write_template` makes it.
_MODULES = {
    "pvt-review": "review",
    "fluid-calculator": "calculator",
    "function-gallery": "gallery",
    "tuning": "tuning",
    "black-oil": "black_oil",
    "production": "production",
    "match": "match",
}
_ADD_IN_ONLY = ("production", "match")


@dataclass(frozen=True)
class Template:
    stem: str
    edition: Edition

    def __str__(self) -> str:
        return self.file_name

    @property
    def file_name(self) -> str:
        return f"{self.stem}-{self.edition}.xlsx"

    def write(self, path: Path) -> None:
        importlib.import_module(f"{__package__}.{_MODULES[self.stem]}").write_template(path, self.edition)


def templates() -> list[Template]:
    return [
        Template(stem, edition)
        for stem in _MODULES
        for edition in Edition
        if edition is Edition.ADDIN or stem not in _ADD_IN_ONLY
    ]
