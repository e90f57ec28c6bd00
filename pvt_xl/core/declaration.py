"""The decorator that turns a plain function into a Correlation."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping

from pvt_xl.core.correlation import EVIDENCE_MEANING, Correlation, Evidence, Gap, Source
from pvt_xl.core.expression import OMITTED, Expr, given, minimum, substitute, symbol, where
from pvt_xl.core.fitted_range import range_text
from pvt_xl.core.groups import Group
from pvt_xl.core.properties import PROPERTIES
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.core.row_states import ANY_STATE, State


def correlation(
    *,
    source: Source,
    evidence: Evidence,
    fitted_on: Mapping[str, tuple[float, float]] | None = None,
    gaps: tuple[Gap, ...] = (),
    caution: str = "",
    gives: str | None = None,
    group: Group | None = None,
    partner: Correlation | None = None,
    states: State = ANY_STATE,
    extremes: tuple[float, float] | None = None,
) -> Callable[[Callable[..., Expr]], Correlation]:
    """Declare an equation in field units. Arguments are named from the glossary; optional ones default to OMITTED.

    A ranked correlation's name starts with the key of its property. Any other equation states the quantity that it
    `gives`, its `group`, and the `states` of the oil for which it holds.
    """

    def declare(equation: Callable[..., Expr]) -> Correlation:
        parameters = inspect.signature(equation).parameters
        required = tuple(name for name, parameter in parameters.items() if parameter.default is not OMITTED)
        optional = tuple(name for name in parameters if name not in required)
        quantity = gives or equation.__name__.partition("_")[0]
        if unknown := {quantity, *parameters, *(fitted_on or ())} - set(QUANTITIES):
            raise TypeError(f"{equation.__name__} uses {sorted(unknown)}, which the glossary lacks")
        if bool(gives) != bool(group) or not (group or quantity in PROPERTIES):
            raise TypeError(f"{equation.__name__} is not named for a ranked property; give both `gives` and `group`")
        ranked = None if group else PROPERTIES[quantity]
        if ranked and tuple(parameters)[: len(ranked.arguments)] != ranked.arguments:
            raise TypeError(f"{equation.__name__} must begin with the arguments {ranked.arguments}")
        expression = equation(**{name: symbol(name) for name in parameters})
        if ranked and ranked.limited_to_bubble_point:
            expression = limited_to_bubble_point(expression, pb_required="pb" in required)
            optional = optional if "pb" in required else ("pb", *optional)
        declared = Correlation(
            name=equation.__name__.upper(),
            quantity=quantity,
            required=required,
            optional=optional,
            expression=expression,
            source=source,
            evidence=evidence,
            fitted_on=dict(fitted_on or {}),
            gaps=gaps,
            summary=" ".join((equation.__doc__ or "").split()),
            caution=caution,
            group=group,
            partner=partner,
            states=ranked.states if ranked else states,
            extremes=extremes,
        )
        object.__setattr__(declared, "__doc__", documentation(declared))
        return declared

    return declare


def limited_to_bubble_point(equation: Expr, *, pb_required: bool) -> Expr:
    """The equation at the smaller of P and PB, because no more gas dissolves above the bubble point."""
    p, pb = symbol("p"), symbol("pb")
    return substitute(equation, {"p": minimum(p, pb) if pb_required else where(given(pb), minimum(p, pb), p)})


def documentation(correlation: Correlation) -> str:
    """The text that `help()` shows: the result, the arguments with their units, the fitted range and the source."""
    arguments = {name: QUANTITIES[name].help for name in correlation.used}
    arguments["units"] = '"field" (the default), "metric", "kPa" or "MPa", for the inputs and the result.'
    lines = [
        f"{correlation.name.lower()}{correlation.__signature__}",
        "",
        f"Returns: {QUANTITIES[correlation.quantity].help}",
        *filter(None, (correlation.summary, correlation.caution and f"Caution: {correlation.caution}")),
        "",
        *(f"{name}: {arguments.get(name, 'Ignored by this equation.')}" for name in correlation.parameters),
        "",
        f"Fitted range: {range_text(correlation)}",
        f"Source: {correlation.source}",
        f"Evidence: {correlation.evidence} ({EVIDENCE_MEANING[correlation.evidence]})",
    ]
    return "\n".join(lines)
