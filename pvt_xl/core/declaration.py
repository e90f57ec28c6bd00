"""The decorator that turns a plain function into a Correlation."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping

from pvt_xl.core.correlation import Correlation, Evidence, Gap, Source
from pvt_xl.core.expression import OMITTED, Expr, given, minimum, symbol, where
from pvt_xl.core.quantities import PROPERTIES, QUANTITIES


def correlation(
    *,
    source: Source,
    evidence: Evidence,
    fitted_on: Mapping[str, tuple[float, float]] | None = None,
    gaps: tuple[Gap, ...] = (),
    caution: str = "",
    gives: str | None = None,
) -> Callable[[Callable[..., Expr]], Correlation]:
    """Declare an equation in field units. Arguments are named from the glossary; optional ones default to OMITTED.

    The name's prefix says which ranked property it gives; any other equation says so with `gives`.
    Every ``rs_*`` is also given the argument PB, and is evaluated at the smaller of P and PB.
    """

    def declare(equation: Callable[..., Expr]) -> Correlation:
        parameters = inspect.signature(equation).parameters
        required = tuple(name for name, parameter in parameters.items() if parameter.default is not OMITTED)
        optional = tuple(name for name in parameters if name not in required)
        quantity = gives or equation.__name__.partition("_")[0]
        if unknown := {quantity, *parameters, *(fitted_on or ())} - set(QUANTITIES):
            raise TypeError(f"{equation.__name__} uses {sorted(unknown)}, which the glossary lacks")
        if not gives and tuple(parameters)[: len(PROPERTIES[quantity])] != PROPERTIES[quantity]:
            raise TypeError(f"{equation.__name__} must begin with the arguments {PROPERTIES[quantity]}")
        arguments = {name: symbol(name) for name in parameters}
        if not gives and quantity == "rs":
            if "pb" in required:
                arguments["p"] = minimum(arguments["p"], arguments["pb"])
            else:
                arguments["p"], optional = pressure_up_to_bubble_point(), ("pb", *optional)
        declared = Correlation(
            name=equation.__name__.upper(),
            quantity=quantity,
            required=required,
            optional=optional,
            expression=equation(**arguments),
            source=source,
            evidence=evidence,
            fitted_on=dict(fitted_on or {}),
            gaps=gaps,
            summary=" ".join((equation.__doc__ or "").split()),
            caution=caution,
            ranked=not gives,
        )
        object.__setattr__(declared, "__doc__", equation.__doc__)
        return declared

    return declare


def pressure_up_to_bubble_point() -> Expr:
    """What an Rs equation takes for P: no more gas dissolves above an optional PB."""
    p, pb = symbol("p"), symbol("pb")
    return where(given(pb), minimum(p, pb), p)
