"""How correlations combine into one fluid, as named steps in field units.

Python runs these steps, and the standalone workbook prints each as a cell or a column, so the two cannot drift apart.
A step is an expression of the inputs and earlier steps, or a call of whichever correlation is chosen for a part.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import TypeAlias

import numpy as np

from pvt_xl.core.correlation import Correlation
from pvt_xl.core.evaluation import Floats, Program
from pvt_xl.core.expression import Expr, exp, fixed, given, ln, maximum, minimum, symbol, undefined, where
from pvt_xl.core.quantities import QUANTITIES, SEPARATOR
from pvt_xl.core.units import ATMOSPHERE_PSI
from pvt_xl.correlations import find
from pvt_xl.fluid.inputs import MEASURED

# Several Bo equations divide by Rs, or take its logarithm.
_TRACE_OF_GAS = 1e-9
# Slopes are taken over a whole psi, because Velarde's Rs leaves the atmosphere vertically.
_SLOPE_STEP_PSI = 1.0


def input_step(key: str) -> str:
    """An optional measurement is ``lab_<key>``, and the step of its own name holds it or its estimate."""
    return f"lab_{key}" if key in MEASURED else key


@dataclass(frozen=True)
class Call:
    """The correlation chosen for `part`. An argument comes from the step of its own name, unless `at` names another."""

    part: str
    at: Mapping[str, str]
    zero_if_none: bool = False

    def arguments(self, correlation: Correlation) -> dict[str, str]:
        """The step that gives each argument. The only optional ones passed are TSEP and PSEP."""
        names = (*correlation.required, *(SEPARATOR if correlation.pairs_separator else ()))
        return {name: self.at.get(name, name) for name in names}


Step: TypeAlias = Expr | Call


def _measured_or(key: str, estimate: str) -> Expr:
    measured = symbol(input_step(key))
    return where(given(measured), measured, symbol(estimate))


def _equation(name: str, **at: str) -> Expr:
    """A function that the user cannot choose."""
    function = find(name)
    return function.of(**{argument: symbol(at.get(argument, argument)) for argument in function.required})


def _fluid_steps() -> dict[str, Step]:
    scaled_dead_oil = symbol("mu_no_gas") * symbol("muob") / symbol("mu_at_pb")
    return {
        "atmosphere": fixed(ATMOSPHERE_PSI),
        "trace": fixed(_TRACE_OF_GAS),
        "pb_estimate": Call("pb", {"rs": "lab_rsb", "bo": "lab_bob"}),
        "pb": _measured_or("pb", "pb_estimate"),
        "rs_at_pb": Call("rs", {"p": "pb", "rsb": "lab_rsb"}),
        "rs_at_atmosphere": Call("rs", {"p": "atmosphere", "rsb": "lab_rsb"}, zero_if_none=True),
        "rsb": _measured_or("rsb", "rs_at_pb"),
        "bo_at_pb": Call("bo", {"rs": "rsb"}),
        "bob": _measured_or("bob", "bo_at_pb"),
        "muod_estimate": Call("muod", {"rs": "rsb"}),
        "muod": _measured_or("muod", "muod_estimate"),
        "mu_at_pb": Call("muob", {"rs": "rsb"}),
        "mu_no_gas": Call("muob", {"rs": "trace"}),
        "muob": _measured_or("muob", "mu_at_pb"),
        "mu_dead": where(given(symbol("lab_muod")), symbol("lab_muod"), scaled_dead_oil),
        "muo_at_pb": Call("muo", {"p": "pb"}),
        "co_at_pb": Call("co", {"rs": "rsb", "p": "pb"}),
        "tpc_sweet": Call("tpc", {}),
        "ppc_sweet": Call("ppc", {}),
        "tpc": _equation("GAS_TPC_WICHERT_AZIZ", tpc="tpc_sweet"),
        "ppc": _equation("GAS_PPC_WICHERT_AZIZ", tpc="tpc_sweet", ppc="ppc_sweet"),
        "tpr": _equation("GAS_TPR"),
    }


def _saturated_steps(state: str) -> dict[str, Step]:
    """Rs and Bo at the pressure ``p_<state>``: the correlations give the shape, and the ends are pinned."""
    rs, bo, floor = symbol(f"rs_raw_{state}"), symbol(f"bo_raw_{state}"), symbol("rs_at_atmosphere")
    swelling = (bo - 1) / (symbol("bo_at_pb") - 1)
    return {
        f"rs_raw_{state}": Call("rs", {"p": f"p_{state}", "rsb": "lab_rsb"}, zero_if_none=True),
        f"rs_{state}": symbol("rsb") * maximum((rs - floor) / (symbol("rs_at_pb") - floor), 0),
        f"gas_{state}": maximum(symbol(f"rs_{state}"), symbol("trace")),
        f"bo_raw_{state}": Call("bo", {"rs": f"gas_{state}"}),
        f"bo_{state}": where(given(symbol("lab_bob")), 1 + (symbol("bob") - 1) * swelling, bo),
    }


def _compression_steps() -> dict[str, Step]:
    """The integral of Co from Pb to P, by Gauss's three-point rule in ln P, where P*Co is nearly constant."""
    pb, ratio = symbol("pb"), symbol("p_above") / symbol("pb")
    steps: dict[str, Step] = {}
    terms = []
    for number, (node, weight) in enumerate(zip(*np.polynomial.legendre.leggauss(3), strict=True), 1):
        steps[f"p_gauss_{number}"] = pb * ratio ** fixed(round((1 + node) / 2, 12))
        steps[f"co_gauss_{number}"] = Call("co", {"rs": "rsb", "p": f"p_gauss_{number}"})
        terms.append(fixed(round(weight / 2, 12)) * symbol(f"p_gauss_{number}") * symbol(f"co_gauss_{number}"))
    return steps | {"compression": ln(ratio) * sum(terms[1:], terms[0])}


def _pressure_steps() -> dict[str, Step]:
    p, pb, p_below = symbol("p"), symbol("pb"), symbol("p_below")
    saturated = p < pb
    higher = p_below + fixed(_SLOPE_STEP_PSI)
    thinning = ln(symbol("mu_raw_below") / symbol("mu_no_gas")) / ln(symbol("mu_at_pb") / symbol("mu_no_gas"))
    dissolved = QUANTITIES["rs"].unit("metric").from_field(symbol("rs_near") - symbol("rs_below"))
    shrinkage = symbol("bg") * dissolved - (symbol("bo_near") - symbol("bo_below"))
    return {
        "ppr": _equation("GAS_PPR"),
        "z": Call("z", {}),
        "bg": _equation("GAS_BG"),
        "rhog": _equation("GAS_RHO"),
        "mug": Call("mug", {}),
        "p_below": maximum(minimum(p, pb), symbol("atmosphere")),
        **_saturated_steps("below"),
        "p_near": where(higher < pb, higher, p_below - fixed(_SLOPE_STEP_PSI)),
        **_saturated_steps("near"),
        "co_below": shrinkage / (symbol("bo_below") * (symbol("p_near") - p_below)),
        "mu_raw_below": Call("muob", {"rs": "gas_below"}),
        "mu_below": symbol("mu_dead") * (symbol("muob") / symbol("mu_dead")) ** thinning,
        "p_above": maximum(p, pb),
        **_compression_steps(),
        "co_above": Call("co", {"rs": "rsb", "p": "p_above"}),
        "mu_raw_above": Call("muo", {"p": "p_above"}),
        "rs": where(saturated, symbol("rs_below"), symbol("rsb")),
        "bo": where(saturated, symbol("bo_below"), symbol("bob") * exp(-symbol("compression"))),
        "rho": _equation("RHO_MASS_BALANCE"),
        "muo": where(saturated, symbol("mu_below"), symbol("muob") * (symbol("mu_raw_above") / symbol("muo_at_pb"))),
        "co": where(
            saturated,
            where(p < fixed(0.95 * ATMOSPHERE_PSI), undefined("the oil holds no gas"), symbol("co_below")),
            symbol("co_above"),
        ),
        "bw": _equation("WATER_BW_MCCAIN"),
        "rhow": _equation("WATER_RHO_MCCAIN"),
        "muw": _equation("WATER_MU_MCCAIN"),
        "cw": _equation("WATER_CW_OSIF"),
    }


FLUID_STEPS = _fluid_steps()
"""Once for the fluid."""
PRESSURE_STEPS = _pressure_steps()
"""Once for each pressure `p`."""

_program = cache(Program)


def run(
    steps: Mapping[str, Step], choices: Mapping[str, Correlation], known: Mapping[str, Floats]
) -> dict[str, Floats]:
    """`known` with every step added. NaN is a blank input, or a step that has no result."""
    values = dict(known)
    for name, step in steps.items():
        if isinstance(step, Call):
            correlation = choices[step.part]
            result = correlation.evaluate({x: values[source] for x, source in step.arguments(correlation).items()})
            values[name] = np.nan_to_num(result) if step.zero_if_none else result
        else:
            values[name] = _program(step).evaluate_checked(values)
    return values
