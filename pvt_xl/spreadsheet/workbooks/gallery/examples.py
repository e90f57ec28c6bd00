"""The inputs of the gallery's examples: one ordinary black oil, with its gas and its water, in field units."""

from __future__ import annotations

from pvt_xl.core.correlation import Correlation

_FLUID = {
    **{"t": 200, "api": 35, "gg": 0.8, "rs": 600, "rsb": 600, "p": 3500, "pb": 2500},
    **{"bo": 1.35, "bob": 1.35, "rhob": 44, "co": 1.2e-5, "muod": 1.8, "muob": 0.55},
    **{"tsep": 100, "psep": 115, "rsp": 540, "rst": 60, "gg_sp": 0.76, "gg_st": 1.16},
    **{"rsd": 520, "rsdb": 680, "bod": 1.36, "bodb": 1.43},
    **{"y_co2": 0.05, "y_h2s": 0.02, "tpc": 400, "ppc": 650, "tpr": 1.65, "ppr": 5.4, "z": 0.88},
    **{"salinity": 5, "bw": 1.03},
}
_SATURATED_PRESSURE = 2000
_SATURATED = ("RS_", "OIL_CO_BELOW_PB", "OIL_BO_FROM_LIBERATION")


def example_inputs(correlation: Correlation, *, optional: bool = False) -> dict[str, float]:
    """Its required arguments, and with `optional` the rest. P is on the side of PB that the equation is for."""
    fluid = _FLUID | ({"p": _SATURATED_PRESSURE} if correlation.name.startswith(_SATURATED) else {})
    return {name: fluid[name] for name in (*correlation.required, *(correlation.optional if optional else ()))}
