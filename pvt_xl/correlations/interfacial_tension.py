"""Interfacial tension of oil and of water against gas, dyn/cm."""

from __future__ import annotations

from pvt_xl.core.correlation import Evidence, Source
from pvt_xl.core.declaration import correlation
from pvt_xl.core.expression import (
    Value,
    exp,
    maximum,
)
from pvt_xl.core.groups import OIL, WATER
from pvt_xl.core.row_states import SATURATED
from pvt_xl.correlations.terms import (
    held_between,
)


@correlation(
    gives="ift",
    group=OIL,
    source=Source("Abdul-Majeed 2000", "Abdul-Majeed 2000, as quoted at second hand"),
    evidence=Evidence.CORROBORATED,
)
def oil_ift_abdul_majeed(t: Value, api: Value, rs: Value) -> Value:
    return maximum(1.17013 - 1.694e-3 * t, 0) * (38.085 - 0.259 * api) * (0.056379 + 0.94362 * exp(-3.8491e-3 * rs))


@correlation(
    gives="ift",
    group=OIL,
    states=SATURATED,
    source=Source("Baker and Swerdloff 1956", "Baker and Swerdloff 1956, Oil and Gas Journal"),
    evidence=Evidence.CORROBORATED,
    fitted_on={"api": (4, 75), "p": (14.7, 5000)},
)
def oil_ift_baker_swerdloff(t: Value, api: Value, p: Value) -> Value:
    """The data are for 68 and 100 degF only. For undersaturated oil give PB as P."""
    return (39 - 1.5 * held_between((t - 68) / 32, 0, 1) - 0.2571 * api) * exp(-8.6306e-4 * p)


@correlation(
    gives="ift",
    group=WATER,
    source=Source("Jennings and Newman 1971", "Jennings and Newman 1971, SPE Journal 11(2), 171-175; McCain's fit"),
    evidence=Evidence.CORROBORATED,
    fitted_on={"t": (74, 350), "p": (14.7, 8000)},
)
def water_ift_jennings_newman(t: Value, p: Value) -> Value:
    square = 1e-7 * (2.33814 - 4.57194e-4 * t - 7.52678e-6 * t**2)
    return 79.1618 - 0.118978 * t + (9.87913e-6 * t - 5.28473e-3) * p + square * p**2


@correlation(
    gives="ift",
    group=WATER,
    source=Source("Hough, Rzasa and Wood 1951", "Hough, Rzasa and Wood 1951; Beggs's fit"),
    evidence=Evidence.CORROBORATED,
    fitted_on={"t": (74, 280)},
)
def water_ift_hough(t: Value, p: Value) -> Value:
    """Some sources call it Baker-Swerdloff."""
    cool, hot = 75 - 1.108 * p**0.349, 53 - 0.1048 * p**0.637
    return cool + held_between((t - 74) / 206, 0, 1) * (hot - cool)
