"""Dead-oil viscosity, cP."""

from __future__ import annotations

from pvt_xl.core.correlation import Evidence, Source
from pvt_xl.core.declaration import correlation
from pvt_xl.core.expression import OMITTED, Value, exp, fixed, given, ln, log10, sqrt, where
from pvt_xl.core.groups import OIL
from pvt_xl.correlations import sources, terms
from pvt_xl.correlations.terms import oil_specific_gravity


def _double_log_form(t: Value, api: Value, constant: float, per_api: float, per_log_t: float) -> Value:
    """Beggs and Robinson's form: log10(log10(viscosity + 1)) falls linearly with API and log10(T)."""
    return 10 ** (10 ** (constant - per_api * api - per_log_t * log10(t))) - fixed(1)


def _glaso_form(t: Value, api: Value, factor: float, t_power: float, per_log_t: float, constant: float) -> Value:
    return factor * t**t_power * log10(api) ** (per_log_t * log10(t) - constant)


@correlation(
    source=sources.BEAL_1946,
    evidence=Evidence.CORROBORATED,
    fitted_on={"t": (100, 220), "api": (10.1, 52.5), "muod": (0.865, 1550)},
)
def muod_beal(t: Value, api: Value) -> Value:
    return (0.32 + 1.8e7 / api**4.53) * (360 / (t + 200)) ** (10 ** (0.43 + 8.33 / api))


@correlation(
    source=sources.BEGGS_ROBINSON_1975, evidence=Evidence.CORROBORATED, fitted_on={"t": (70, 295), "api": (16, 58)}
)
def muod_beggs_robinson(t: Value, api: Value) -> Value:
    return _double_log_form(t, api, 3.0324, 0.02023, 1.163)


@correlation(
    source=sources.GLASO_1980,
    evidence=Evidence.CORROBORATED,
    fitted_on={"t": (50, 300), "api": (20, 48), "muod": (0.2, 80)},
)
def muod_glaso(t: Value, api: Value) -> Value:
    return _glaso_form(t, api, 3.141e10, -3.444, 10.313, 36.447)


@correlation(
    source=Source("Ng and Egbogah 1983", "PETSOC-83-34-32", "Canada"),
    evidence=Evidence.CORROBORATED,
    fitted_on={"t": (59, 176), "api": (5, 58)},
)
def muod_ng_egbogah(t: Value, api: Value) -> Value:
    """The form without pour point."""
    return _double_log_form(t, api, 1.8653, 0.025086, 0.5644)


@correlation(source=Source("Kaye 1985", "COFRC report TS85000940", "Offshore California"), evidence=Evidence.UNVERIFIED)
def muod_kaye(t: Value, api: Value) -> Value:
    """Two forms, split at 12 API."""
    return where(
        api <= 12, _double_log_form(t, api, 2.203, 0.0254, 0.65), _double_log_form(t, api, 2.305, 0.03354, 0.65)
    )


@correlation(
    source=sources.LABEDI_1992,
    evidence=Evidence.CORROBORATED,
    fitted_on={"t": (100, 306), "api": (32, 48)},
)
def muod_labedi_libya(t: Value, api: Value) -> Value:
    return fixed(10) ** 9.224 * api**-4.7013 * t**-0.6739


@correlation(source=Source("Labedi", "Recalled; no printing was seen", "Nigeria, Angola"), evidence=Evidence.UNVERIFIED)
def muod_labedi_nigeria_angola(t: Value, api: Value) -> Value:
    return fixed(10) ** 9.37 * api**-2.92 * t**-2.0356


@correlation(
    source=sources.KARTOATMODJO_SCHMIDT_1994,
    evidence=Evidence.CORROBORATED,
    fitted_on={"t": (80, 320), "api": (14.4, 59), "muod": (0.506, 682)},
)
def muod_kartoatmodjo_schmidt(t: Value, api: Value) -> Value:
    return _glaso_form(t, api, 1.6e9, -2.8177, 5.7526, 26.9718)


@correlation(source=sources.DE_GHETTO_1994, evidence=Evidence.CORROBORATED)
def muod_de_ghetto(t: Value, api: Value) -> Value:
    """Four API classes, with large jumps at 10, 22.3 and 31.1."""
    return terms.by_de_ghetto_class(
        api,
        extra_heavy=_double_log_form(t, api, 1.90296, 0.012619, 0.61748),
        heavy=_double_log_form(t, api, 2.06492, 0.0179, 0.70226),
        medium=_glaso_form(t, api, 2.2015e11, -3.556, 12.5428, 45.7874),
        light=_double_log_form(t, api, 1.67083, 0.017628, 0.61304),
    )


@correlation(source=sources.DE_GHETTO_1994, evidence=Evidence.SINGLE_SOURCE)
def muod_de_ghetto_agip(t: Value, api: Value) -> Value:
    """Their one equation for all API classes."""
    return _double_log_form(t, api, 1.8513, 0.025548, 0.56238)


@correlation(
    source=sources.PETROSKY_FARSHAD_1995,
    evidence=Evidence.CORROBORATED,
    fitted_on={"t": (114, 288), "api": (25.4, 46.1), "muod": (0.725, 10.249)},
)
def muod_petrosky_farshad(t: Value, api: Value) -> Value:
    return _glaso_form(t, api, 2.3511e7, -2.10255, 4.59388, 22.82792)


@correlation(
    source=Source("Elsharkawy and Alikhan 1999", "Fuel 78(8), 891", "Middle East"), evidence=Evidence.CORROBORATED
)
def muod_elsharkawy_alikhan(t: Value, api: Value) -> Value:
    return _double_log_form(t, api, 2.16924, 0.02525, 0.68875)


@correlation(
    source=Source("Elsharkawy and Gharbi 2001", "Advances in Engineering Software 32(3), 215"),
    evidence=Evidence.UNVERIFIED,
)
def muod_elsharkawy_gharbi(t: Value, api: Value) -> Value:
    return 10 ** (10.758 - 3.9145 * log10(api) - 1.9364 * log10(t))


@correlation(
    source=sources.DINDORUK_CHRISTMAN_2001,
    evidence=Evidence.CORROBORATED,
    fitted_on={"t": (121, 276), "api": (17.4, 40), "rs": (133, 3050), "pb": (926, 12230), "muod": (0.896, 62.63)},
)
def muod_dindoruk_christman(t: Value, api: Value, rs: Value, pb: Value) -> Value:
    """Needs the live oil's bubble point, and RS there."""
    divisor = 0.010433654 * rs**-0.00077688 - 3.1461171e-9 * pb**1.517652716
    return _glaso_form(t, api, 9.36579e9, -4.194017808, 14.505357625, 44.868655416) / divisor


@correlation(source=Source("Bergman 2004", "Don't forget viscosity, PTTC symposium"), evidence=Evidence.CORROBORATED)
def muod_bergman(t: Value, api: Value) -> Value:
    """Not the Bergman-Sutton method."""
    return exp(exp(22.33 - 0.194 * api + 0.00033 * api**2 + (0.0185 * api - 3.2) * ln(t + fixed(310)))) - fixed(1)


@correlation(
    source=sources.HOSSAIN_2005,
    evidence=Evidence.UNVERIFIED,
    caution="Rises with temperature above 30.7 API, against physics.",
)
def muod_hossain(t: Value, api: Value) -> Value:
    """For heavy oils."""
    return 10 ** (22.13766 - 0.71523 * api) * t ** (0.269024 * api - 8.268047)


@correlation(
    source=Source("Naseri et al. 2005", "Journal of Petroleum Science and Engineering 47, 163", "Iran"),
    evidence=Evidence.SINGLE_SOURCE,
    fitted_on={"t": (105, 295), "api": (17, 44), "muod": (0.75, 54)},
)
def muod_naseri_2005(t: Value, api: Value) -> Value:
    """With the API coefficient 4.2699; 4.298 also circulates."""
    return 10 ** (11.2699 - 4.2699 * log10(api) - 2.052 * log10(t))


@correlation(source=sources.BURGAN, evidence=Evidence.REPAIRED)
def muod_burgan(t: Value, api: Value) -> Value:
    """With 1.218e9 where the paper prints 1.218^9."""
    return 1.218e9 / (9.487 * t**1.039 * api**3.431)


@correlation(gives="muod", group=OIL, source=sources.BERGMAN_SUTTON_2007, evidence=Evidence.CORROBORATED)
def oil_muod_from_two_points(t: Value, t_a: Value, muod_a: Value, t_b: Value, muod_b: Value) -> Value:
    """Bergman's line through two measurements. It can be far off across a wide interval for extra-heavy oil."""
    one, shift = fixed(1), fixed(310)
    at_a, at_b, start = ln(ln(muod_a + one)), ln(ln(muod_b + one)), t_a + shift
    return exp(exp(at_a + ln((t + shift) / start) / ln((t_b + shift) / start) * (at_b - at_a))) - one


@correlation(source=sources.BERGMAN_SUTTON_2007, evidence=Evidence.CORROBORATED)
def muod_bergman_sutton(t: Value, api: Value, k_watson: Value = OMITTED) -> Value:
    """Very sensitive to K_WATSON. Without it, the boiling point is estimated from API."""
    go, one = oil_specific_gravity(api), fixed(1)
    estimate = 1748 - 30.05 * api + 0.3451 * api**2 - 0.002416 * api**3 + 7.397e-6 * api**4
    tb = where(given(k_watson), (k_watson * go) ** 3, estimate)
    a = one - (0.533272 + 1.91017e-4 * tb + 7.79681e-8 * tb**2 - 2.84376e-11 * tb**3 + 9.59468e27 * tb**-13)
    n2 = 0.152995 + exp(2.40219 - 9.59688 * a + 3.45656 * a**2 - 143.632 * a**4)
    log_n2, root = ln(n2), sqrt(tb)
    n1 = exp(0.701254 + 1.38359 * log_n2 + 0.103604 * log_n2**2)
    d = go - (0.843593 - 0.128624 * a - 3.36159 * a**3 - 13749.5 * a**12)
    linear, square, c = abs(2.68316 - 62.0863 / root) * d, 47.6033 * d**2 / root, 232.442 / tb
    density = fixed(0.999012) * go
    expansion = (2.5042e-4 + 8.302e-5 * density) / density**2

    def viscosity(paraffin: Value, f: Value, heat: float) -> Value:
        kinematic = (paraffin + c) ** (((one + fixed(2) * f) / (one - fixed(2) * f)) ** 2) - c
        return kinematic * density * exp(fixed(-heat) * expansion * (one + fixed(0.8 * heat) * expansion))

    at_100, at_210 = viscosity(n1, 0.980633 * linear - square, 40), viscosity(n2, linear - square, 150)
    return oil_muod_from_two_points.of(t, 100, at_100, 210, at_210)


@correlation(
    source=Source("Bennison 1998", "As quoted at second hand"),
    evidence=Evidence.SINGLE_SOURCE,
    caution="For heavy oil only: above 29.3 API the viscosity rises with temperature.",
)
def muod_bennison(t: Value, api: Value) -> Value:
    return 10 ** (23.8765 - 0.8021 * api) * t ** (0.31458 * api - 9.21592)


@correlation(source=sources.AL_KHAFAJI, evidence=Evidence.CORROBORATED)
def muod_al_khafaji(t: Value, api: Value) -> Value:
    """Not for extra-heavy oil: it has a pole at API + T/30 = 14.29, and no result below that."""
    return 10 ** (4.9563 - 0.00488 * t) / (api + t / 30 - 14.29) ** 2.709
