"""Read the JSON model file. Every version that was ever released must keep opening."""

from __future__ import annotations

import difflib
import json
import math
import os
import re
from collections.abc import Collection
from pathlib import Path
from typing import Any

from pvt_xl.core.cell_rules import as_float
from pvt_xl.core.errors import InputError
from pvt_xl.core.evaluation import ACTIVATIONS
from pvt_xl.core.expression import Layer, network, substitute, symbol, symbols
from pvt_xl.core.properties import PROPERTIES, property_key
from pvt_xl.core.quantities import LABORATORY_RESULTS, QUANTITIES, SEPARATOR
from pvt_xl.core.units import unit_system
from pvt_xl.fitting.equation_text import NAME, RESERVED, read_equation
from pvt_xl.fitting.model import FORMAT_VERSION, TEXT_LIMIT, HeldOutError, Model, build_model

SIZE_LIMIT = 1_000_000
_KEYS = (
    *("format_version", "name", "property", "description", "units", "equation", "range"),
    *("held_out", "interval_80", "warnings", "method", "settings", "networks", "results", "notes"),
)
_FURTHER_INPUTS = ("t", "api", "gg", "rs", *sorted(LABORATORY_RESULTS), *SEPARATOR)


def load_model(path: str | os.PathLike[str]) -> Model:
    """Open a model file that `fit` saved, or that was written by hand. Nothing in it is executed."""
    try:
        return _model_from(_read_json(Path(path)))
    except InputError as error:
        raise error.prefixed(f"model file {path}") from None


def _read_json(path: Path) -> Any:
    try:
        with path.open("rb") as file:
            data = file.read(SIZE_LIMIT + 1)
    except OSError as error:
        raise InputError(f"cannot read it: {error.strerror}", "give the .json file of a saved model") from None
    if len(data) > SIZE_LIMIT:
        raise InputError(f"it is larger than {SIZE_LIMIT:,} bytes", "give the .json file of a saved model")
    try:
        text = data.decode(json.detect_encoding(data))
    except UnicodeDecodeError:
        text = data.decode("cp1252", errors="replace")  # Notepad's "ANSI"
    try:
        return json.loads(text, object_pairs_hook=_without_repeats, parse_int=_integer)
    except json.JSONDecodeError as error:
        raise InputError(
            f"it is not JSON at line {error.lineno}, character {error.colno} ({error.msg})",
            'use straight "quotes", no comments, and a comma between entries but none after the last',
        ) from None
    except RecursionError:
        raise InputError("its brackets are nested too deeply", "give a model file") from None


def _integer(digits: str) -> float:
    return int(digits) if len(digits) < 100 else math.inf


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    content: dict[str, Any] = {}
    for key, value in pairs:
        if key.strip().lower() in content:
            raise InputError(f"{key[:40]!r} is given twice", "keep one")
        content[key.strip().lower()] = value
    return content


def _model_from(content: Any) -> Model:
    if not isinstance(content, dict):
        raise InputError("it holds no model", 'write {"format_version": 1, "property": "pb", "equation": "PB = ..."}')
    _check_version(content.get("format_version"))
    content = _entries(content, "the file", _KEYS, required=("property", "equation"))
    quantity = property_key(_text(content["property"], "property"))
    system = unit_system(_text(content.get("units", ""), "units"))
    inputs = [x for x in dict.fromkeys((*PROPERTIES[quantity].arguments, *_FURTHER_INPUTS)) if x != quantity]
    networks = {name: _layers(name, x) for name, x in _entries(content.get("networks", {}), '"networks"').items()}
    equation = read_equation(_lines(content["equation"], "equation"), quantity, inputs, networks)
    if not symbols(equation):
        raise InputError(
            "the equation uses no input", f"write it in {', '.join(PROPERTIES[quantity].arguments).upper()}"
        )
    as_written = {name: QUANTITIES[name].unit(system).from_field(symbol(name)) for name in inputs}
    ranges = _entries(content.get("range", {}), '"range"', (*inputs, quantity))
    return build_model(
        quantity,
        QUANTITIES[quantity].unit(system).to_field(substitute(equation, as_written)),
        name=_text(content.get("name", ""), "name"),
        description=_text(content.get("description", ""), "description"),
        method=_text(content.get("method", ""), "method"),
        fitted_on={key: _limits(key, limits, system) for key, limits in ranges.items()},
        held_out=_held_out(content["held_out"]) if "held_out" in content else None,
        interval_factors=_interval(content["interval_80"]) if "interval_80" in content else None,
        warnings=tuple(_text(x, "warnings") for x in _lines(content.get("warnings", []), "warnings")),
        settings=_settings(content.get("settings", {})),
    )


def _check_version(version: Any) -> None:
    if version is None:
        raise InputError('"format_version" is missing', f'if this is a model, add "format_version": {FORMAT_VERSION}')
    if FORMAT_VERSION < as_float(version) < math.inf:
        raise InputError(f"its format version is {version} and this pvt-xl reads {FORMAT_VERSION}", "update pvt-xl")
    if as_float(version) != FORMAT_VERSION:
        raise InputError(f'"format_version" is {_shown(version)}', f"write {FORMAT_VERSION}, without quotes")


def _shown(value: Any) -> str:
    return "a list" if isinstance(value, list) else "an object" if isinstance(value, dict) else json.dumps(value)[:40]


def _entries(
    value: Any, what: str, allowed: Collection[str] | None = None, required: Collection[str] = ()
) -> dict[str, Any]:
    """A null counts as absent. An unknown key is refused: a misspelt "units" would otherwise give wrong numbers."""
    if not isinstance(value, dict):
        raise InputError(f"{what} is {_shown(value)}", 'write it as {"name": value, ...}')
    for key in value:
        if allowed is not None and key not in allowed:
            close = difflib.get_close_matches(key[:40], allowed, n=1)
            remedy = f'did you mean "{close[0]}"?' if close else f"use {', '.join(allowed)}"
            raise InputError(f"{what} has an unknown entry, {_shown(key)}", f"{remedy}")
    for key in required:
        if value.get(key) is None:
            raise InputError(f'{what} lacks "{key}"', "add it")
    return {key: entry for key, entry in value.items() if entry is not None}


def _text(value: Any, key: str) -> str:
    """One printable line, since it goes on to terminals and workbooks."""
    if not isinstance(value, str) or len(value) > TEXT_LIMIT:
        raise InputError(f'"{key}" is {_shown(value)}', f"give text in quotes, of up to {TEXT_LIMIT:,} characters")
    return " ".join("".join(x if x.isprintable() else " " for x in value).split())


def _lines(value: Any, key: str) -> list[str]:
    lines = value.splitlines() if isinstance(value, str) else value
    if not isinstance(lines, list) or not all(isinstance(line, str) for line in lines):
        raise InputError(f'"{key}" is not text', "give one line in quotes, or a list of them")
    return lines


def _numbers(value: Any, what: str, count: int | None = None) -> tuple[float, ...]:
    numbers = tuple(map(as_float, value)) if isinstance(value, list) else ()
    if not numbers or not all(map(math.isfinite, numbers)) or count not in (None, len(numbers)):
        raise InputError(f"{what} must be a list of {f'{count} ' if count else ''}numbers", "write them without quotes")
    return numbers


def _limits(key: str, value: Any, system: str) -> tuple[float, float]:
    low, high = map(QUANTITIES[key].unit(system).to_field, _numbers(value, f"the range of {key}", 2))
    if not -math.inf < low <= high < math.inf:
        raise InputError(f"the range of {key} is {value}", "write [lowest, highest]")
    return low, high


def _interval(value: Any) -> tuple[float, float]:
    low, high = _numbers(value, '"interval_80"', 2)
    if not 0 <= low <= 1 <= high:
        raise InputError(f'"interval_80" is {value}', "give the two factors on a prediction, such as [0.85, 1.18]")
    return low, high


def _size(value: Any, key: str) -> float:
    if not 0 <= as_float(value) < math.inf:
        raise InputError(f'"{key}" is {_shown(value)}', "give a number, 0 or more, without quotes")
    return as_float(value)


def _held_out(value: Any) -> HeldOutError:
    keys = ("aapre", "samples", "best_published", "best_published_aapre")
    entries = _entries(value, '"held_out"', keys, required=keys[:2])
    return HeldOutError(
        aapre=_size(entries["aapre"], "aapre"),
        samples=int(_size(entries["samples"], "samples")),
        best_published=_text(entries.get("best_published", ""), "best_published") or None,
        best_published_aapre=_size(entries[keys[3]], keys[3]) if keys[3] in entries else None,
    )


def _settings(value: Any) -> dict[str, Any]:
    entries = _entries(value, '"settings"')
    for key, entry in entries.items():
        if not isinstance(entry, str) and not math.isfinite(as_float(entry)):
            raise InputError(f"the setting {_shown(key)} is {_shown(entry)}", "give text or a number")
    return entries


def _layers(name: str, value: Any) -> list[Layer]:
    if not re.fullmatch(NAME, name) or name in RESERVED or name in QUANTITIES or len(name) > 40:
        raise InputError(f"{_shown(name)} cannot name a network", "use a name such as network1")
    if not isinstance(value, list) or not value:
        raise InputError(f"{name} is not a list of layers", "write it as [{...}, {...}]")
    layers, keys = [], ("activation", "weights", "biases")
    for number, layer in enumerate(value, 1):
        what = f"layer {number} of {name}"
        activation, weights, biases = map(_entries(layer, what, keys, required=keys).__getitem__, keys)
        if activation not in tuple(ACTIVATIONS):
            raise InputError(f"the activation of {what} is {_shown(activation)}", f"use {', '.join(ACTIVATIONS)}")
        rows = weights if isinstance(weights, list) and weights else [None]
        weights = tuple(_numbers(row, f"each neuron's weights in {what}") for row in rows)
        layers.append(Layer(weights, _numbers(biases, f"the biases of {what}"), activation))
    try:
        network([0.0] * len(layers[0].weights[0]), layers)
    except ValueError as error:
        raise InputError(f"{name}: {error}", "correct its layers") from None
    return layers
