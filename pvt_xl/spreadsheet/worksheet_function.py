"""What the xlwings module, the add-in, the gallery and the manual know about one worksheet function."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

Cell: TypeAlias = float | str | bool | None
"""None is a blank cell. An error is its text, such as "#N/A"."""
Grid: TypeAlias = list[list[Cell]]


@dataclass(frozen=True)
class Argument:
    """`name` is in capitals. `help` is ASCII, at most 255 characters."""

    name: str
    help: str
    optional: bool = False


@dataclass(frozen=True)
class WorksheetFunction:
    """`call` takes a Grid for each argument (None or nothing if omitted), gives a Grid, and never raises."""

    name: str
    help: str
    arguments: tuple[Argument, ...]
    call: Callable[..., Grid]

    def __str__(self) -> str:
        return self.name

    @property
    def usage(self) -> str:
        return f"{self.name}({','.join(f'[{x.name}]' if x.optional else x.name for x in self.arguments)})"
