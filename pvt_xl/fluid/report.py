"""What to tell the user about a fluid: how it was made, and what is doubtful."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import numpy as np

import pvt_xl
from pvt_xl.core.correlation import Evidence
from pvt_xl.core.evaluation import Floats
from pvt_xl.core.expression import symbol
from pvt_xl.core.fitted_range import range_warnings
from pvt_xl.core.units import ATMOSPHERE_PSI
from pvt_xl.correlations import find
from pvt_xl.fluid.choices import CHOSEN, ROLES
from pvt_xl.fluid.columns import SATURATED_ROWS, table_pressures
from pvt_xl.fluid.inputs import INPUTS, MEASURED, ZERO_IF_BLANK
from pvt_xl.fluid.model import Fluid
from pvt_xl.fluid.plausibility import MISMATCH
from pvt_xl.fluid.steps import Call, Step, input_step, run

CHECK_STEPS: dict[str, Step] = {
    "ppr_top": symbol("top") / symbol("ppc"),
    "bo_heated": find("BO_AL_MARHOUN_1992").of(symbol("t"), symbol("api"), symbol("gg"), 0),
}
"""What the warnings need beyond the fluid's own steps."""
DEAD_BO_TOLERANCE = 0.04
"""How far the Bo with no gas may lie from that of heat alone. A model fitted on live oils often misses it."""
RANGE_CHECKS = (
    Call("pb", {"rs": "rsb", "bo": "bob"}),
    Call("rs", {"p": "pb"}),
    Call("bo", {"rs": "rsb"}),
    Call("muod", {"rs": "rsb"}),
    Call("muob", {"rs": "rsb"}),
    Call("muo", {"p": "top"}),
    Call("co", {"rs": "rsb", "p": "top"}),
    Call("tpc", {}),
    Call("z", {"ppr": "ppr_top"}),
    Call("mug", {"p": "top"}),
)
"""Where each part is compared with its fitted range: at the bubble point, or at the `top` of the table."""

NEGATIVE_COMPRESSIBILITY = (
    "Near the bubble point the oil swells by more than the volume of the gas it dissolves, so the compressibility "
    "is negative and is left out. No simulator file can be written; check BOB, or choose another Bo."
)
SHAPE_ADVICE = "With a measured RSB, try RS_VELARDE: it followed laboratory depletions more closely."


def origin_line() -> str:
    return f"Made by pvt_xl {pvt_xl.__version__}. Pressures are absolute; Rs and Bo are on the separator basis."


def given_line(fluid: Fluid) -> str:
    given = {key: fluid.number(input_step(key)) for key in INPUTS}
    stated = (key for key, x in given.items() if not np.isnan(x) and (x or key not in ZERO_IF_BLANK))
    return "Given: " + ", ".join(f"{key.upper()} {fluid.text(key, given[key])}" for key in stated)


def method_lines(fluid: Fluid) -> list[str]:
    """The estimated values, and the correlation for each property."""
    estimated = (key for key in MEASURED if not fluid.is_measured(key))
    estimates = ", ".join(f"{key.upper()} {fluid.text(key, fluid.number(key), 4)}" for key in estimated)
    lines = [f"Estimated: {estimates}"] if estimates else []
    for part in filter(fluid.uses, CHOSEN):
        correlation = fluid.choices[part]
        fitted = correlation.evidence is Evidence.FITTED
        about = f"your own model. {correlation.summary}" if fitted else correlation.source.name
        lines.append(f"{ROLES[part].label}: {correlation} ({about.rstrip('. ')})")
    return [*lines, "Water: McCain 1990, with the compressibility of Osif 1988"]


def warnings_for(fluid: Fluid, top: float) -> list[str]:
    """For a table that runs to `top` psia, the gravest first."""
    values = run(CHECK_STEPS, fluid.choices, {**fluid.values, "top": np.asarray(top)})
    return [
        *fluid.input_warnings,
        *_about_measurements(fluid),
        *(fluid.explain(violation) for violation in fluid.violations if violation.pressure <= top),
        *_about_saturated_oil(fluid, values),
        *_about_correlations(fluid, values),
    ]


def _about_measurements(fluid: Fluid) -> Iterator[str]:
    estimate = fluid.number("pb_estimate")
    if fluid.is_measured("pb") and abs(np.log(fluid.number("pb") / estimate)) > np.log(MISMATCH):
        yield (
            f"PB is {fluid.text('pb', fluid.number('pb'))}, but {fluid.choices['pb']} gives "
            f"{fluid.text('pb', estimate, 4)} for this RSB. Check the units of both."
        )


def _about_saturated_oil(fluid: Fluid, values: Mapping[str, Floats]) -> Iterator[str]:
    rows = fluid.in_field_units(table_pressures(fluid.number("pb"), float(values["top"]))[:SATURATED_ROWS])
    if (gasless := rows["p"][rows["rs"] == 0].max()) > ATMOSPHERE_PSI:
        yield f"{fluid.choices['rs']} gives no dissolved gas up to {fluid.text('p', gasless, 3)}, so Rs is 0 there."
    if abs(rows["bo"][0] - values["bo_heated"]) > DEAD_BO_TOLERANCE:
        yield (
            f"{fluid.choices['bo']} gives the dead oil a Bo of {rows['bo'][0]:.3f}, where heat alone gives about "
            f"{values['bo_heated']:.2f}, so Bo is doubtful at low pressure."
        )
    if fluid.has_negative_compressibility:
        yield NEGATIVE_COMPRESSIBILITY


def _about_correlations(fluid: Fluid, values: Mapping[str, Floats]) -> Iterator[str]:
    for check in RANGE_CHECKS:
        correlation = fluid.choices[check.part]
        if not fluid.uses(check.part):
            if correlation.name != ROLES[check.part].default:
                yield f"{correlation} is not used, because {check.part.upper()} is given."
            continue
        if correlation.caution:
            yield f"{correlation}: {correlation.caution}"
        inputs = {name: float(values.get(step, np.nan)) for name, step in check.arguments(correlation).items()}
        if remarks := range_warnings(correlation, inputs, fluid.system):
            yield f"{correlation}: {'; '.join(remarks)}."
