"""A dict whose values are calculated when they are first read."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from typing import Any

_WAITING: Any = object()


class LazyColumns(dict[str, Any]):
    """It is a real dict, because pandas and json accept nothing else. Every method that reads a value is overridden."""

    def __init__(self, keys: Iterable[str], calculate: Callable[[str], Any]) -> None:
        super().__init__(dict.fromkeys(keys, _WAITING))
        self._calculate = calculate

    def __getitem__(self, key: str) -> Any:
        if super().__getitem__(key) is _WAITING:
            self[key] = self._calculate(key)
        return super().__getitem__(key)

    def __iter__(self) -> Iterator[str]:
        # With its own __iter__, dict(x), {**x} and | read each value through __getitem__.
        return super().__iter__()

    def get(self, key: str, default: Any = None) -> Any:
        return self[key] if key in self else default  # noqa: SIM401

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)


def _after_calculating(name: str) -> Callable[..., Any]:
    def method(self: LazyColumns, *arguments: Any) -> Any:
        self.update(dict(self))
        return getattr(dict, name)(self, *arguments)

    return method


for _name in ("items", "values", "copy", "pop", "popitem", "setdefault", "__repr__", "__eq__", "__ne__"):
    setattr(LazyColumns, _name, _after_calculating(_name))
