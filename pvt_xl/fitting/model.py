"""A model: a correlation of the user's own, with what is known of its error."""

from __future__ import annotations

import os
import re
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pvt_xl.core.correlation import Correlation, Evidence, Source
from pvt_xl.core.declaration import documentation, limited_to_bubble_point
from pvt_xl.core.errors import InputError
from pvt_xl.core.expression import Expr, Layer, symbols
from pvt_xl.core.json_file import TEXT_LIMIT
from pvt_xl.core.messages import counted
from pvt_xl.core.properties import PROPERTIES
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.correlations import catalogue
from pvt_xl.fitting.equation_text import write_equation
from pvt_xl.output import json_text, written_whole

if TYPE_CHECKING:
    from pvt_xl.fitting.results import Results

FORMAT_VERSION = 1
INTERVAL_PERCENT = 80
NAME_LIMIT = 40


@dataclass(frozen=True)
class HeldOutError:
    """AAPRE in percent, each sample predicted by a fit that did not see it. A failed sample counts as 100%."""

    aapre: float
    samples: int
    best_published: str | None = None
    best_published_aapre: float | None = None

    def __str__(self) -> str:
        text = f"Held-out AAPRE {self.aapre:.3g}% on {self.samples} samples"
        if self.best_published and self.best_published_aapre is not None:
            return f"{text}, against {self.best_published_aapre:.3g}% for {self.best_published}."
        return f"{text}."


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Model(Correlation):
    """Call it like its property's functions. Make one with `fit` or `load_model`."""

    equation: Expr
    """As the model file has it: `expression`, before an Rs model's pressure is capped at PB."""
    description: str = ""
    method: str = ""
    """Empty for a model that was written by hand."""
    held_out: HeldOutError | None = None
    interval_factors: tuple[float, float] | None = None
    """A prediction times these bounds its 80% prediction interval."""
    settings: Mapping[str, Any] = field(default_factory=dict)
    """The arguments of `fit` that make it again from the same data."""
    results: Results | None = None
    """Sample by sample. A model file does not hold the samples, so a loaded model has none."""

    def __repr__(self) -> str:
        return super().__repr__()[:-1] + (f"; {counted(len(self.warnings), 'warning')}>" if self.warnings else ">")

    def interval(self, *args: Any, **kwargs: Any) -> tuple[Any, Any]:
        """The low and the high end of the 80% prediction interval, for the arguments of a call."""
        if self.interval_factors is None:
            raise InputError(
                f"{self.name} has no interval, because its error was not measured", "fit 5 samples or more"
            )
        predicted = self(*args, **kwargs)
        return predicted * self.interval_factors[0], predicted * self.interval_factors[1]

    def to_dict(self) -> dict[str, Any]:
        """The content of its model file."""
        lines, networks = write_equation(self.equation, self.quantity)
        return {
            "format_version": FORMAT_VERSION,
            "name": self.name,
            "property": self.quantity,
            "description": self.description,
            "units": "field",
            "equation": lines,
            "range": {key: list(limits) for key, limits in self.fitted_on.items()},
            "held_out": asdict(self.held_out) if self.held_out else None,
            "interval_80": list(self.interval_factors) if self.interval_factors else None,
            "warnings": [text[:TEXT_LIMIT] for text in self.warnings],
            "method": self.method,
            "settings": dict(self.settings),
            "networks": {name: [_layer_dict(layer) for layer in layers] for name, layers in networks.items()},
        }

    def save(self, path: str | os.PathLike[str], *, force: bool = False) -> None:
        """Write its model file. An existing file is replaced only with `force`."""
        with written_whole(Path(path), force=force) as partial:
            partial.write_text(json_text(self.to_dict()), encoding="utf-8")


def _layer_dict(layer: Layer) -> dict[str, Any]:
    return {"activation": layer.activation, "weights": list(map(list, layer.weights)), "biases": list(layer.biases)}


def model_name(quantity: str, name: str | None) -> str:
    """In capitals, after the property's prefix, so that it can name a function and never looks like a cell."""
    prefix, text = f"{quantity.upper()}_", (name or "FITTED").strip().upper()
    text = text if text.startswith(prefix) else prefix + text
    if not re.fullmatch(r"[A-Z0-9_]+", text) or text == prefix or len(text) > NAME_LIMIT:
        raise InputError(
            f"{str(name)[:60]!r} cannot name a model",
            f"use up to {NAME_LIMIT} letters, digits and underscores, as in {prefix}NORTH_FIELD",
        )
    if any(text == x.name for x in catalogue()):
        raise InputError(f"{text} is the name of a published correlation", "give the model another name")
    return text


def build_model(
    quantity: str,
    equation: Expr,
    *,
    name: str | None = None,
    description: str = "",
    held_out: HeldOutError | None = None,
    **details: Any,
) -> Model:
    """Give an equation, in field units, the arguments and cell rules of its property's functions."""
    ranked, used = PROPERTIES[quantity], symbols(equation)
    shared, limited = ranked.arguments, ranked.limited_to_bubble_point
    extra = tuple(key for key in QUANTITIES if key in used and key not in shared)
    if limited and "pb" in extra:  # in the order of RS_VELARDE
        extra = ("pb", *(key for key in extra if key != "pb"))
    required = [*shared, *extra]
    while len(required) > 1 and required[-1] not in used:
        required.pop()
    optional, expression = shared[len(required) :], equation
    if limited:
        expression = limited_to_bubble_point(equation, pb_required="pb" in extra)
        optional = optional if "pb" in extra else (*optional, "pb")
    error = str(held_out) if held_out else "Its error was not measured."
    model = Model(
        name=model_name(quantity, name),
        quantity=quantity,
        required=tuple(required),
        optional=optional,
        expression=expression,
        source=Source("Your own model", description),
        evidence=Evidence.FITTED,
        states=ranked.states,
        summary=f"{description} {error}".strip(),
        equation=equation,
        description=description,
        held_out=held_out,
        **details,
    )
    object.__setattr__(model, "__doc__", documentation(model))
    return model
