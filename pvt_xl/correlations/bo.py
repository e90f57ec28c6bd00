"""Formation volume factor of saturated oil, bbl/STB."""

from __future__ import annotations

from pvt_xl.core.correlation import Evidence, Source
from pvt_xl.core.declaration import correlation
from pvt_xl.core.expression import OMITTED, Value, exp, fixed, log10, sqrt, where
from pvt_xl.correlations import sources, terms
from pvt_xl.correlations.terms import above_standard, oil_specific_gravity, rankine

_STANDING_RANGE = sources.STANDING_OILS | {"bo": (1.024, 2.15)}


def _standing_number(t: Value, api: Value, gg: Value, rs: Value) -> Value:
    return rs * sqrt(gg / oil_specific_gravity(api)) + 1.25 * t


@correlation(source=sources.STANDING_1947, evidence=Evidence.CORROBORATED, fitted_on=_STANDING_RANGE)
def bo_standing(t: Value, api: Value, gg: Value, rs: Value) -> Value:
    """The fit of his chart with the power 1.2."""
    return 0.9759 + 1.2e-4 * _standing_number(t, api, gg, rs) ** 1.2


@correlation(source=sources.STANDING_1947, evidence=Evidence.CORROBORATED, fitted_on=_STANDING_RANGE)
def bo_standing_1175(t: Value, api: Value, gg: Value, rs: Value) -> Value:
    """The fit of his chart with the power 1.175."""
    return 0.972 + 1.47e-4 * _standing_number(t, api, gg, rs) ** 1.175


@correlation(
    source=sources.VAZQUEZ_BEGGS_1980,
    evidence=Evidence.CORROBORATED,
    fitted_on=sources.VAZQUEZ_BEGGS_OILS | {"bo": (1.028, 2.226)},
)
def bo_vazquez_beggs(t: Value, api: Value, gg: Value, rs: Value, tsep: Value = OMITTED, psep: Value = OMITTED) -> Value:
    """Jumps at 30 API."""
    heat = above_standard(t) * (api / terms.vazquez_beggs_gravity(api, gg, tsep, psep))
    heavy = 4.677e-4 * rs + heat * (1.751e-5 - 1.811e-8 * rs)
    light = 4.67e-4 * rs + heat * (1.1e-5 + 1.337e-9 * rs)
    return fixed(1) + where(api <= 30, heavy, light)


@correlation(
    source=sources.GLASO_1980, evidence=Evidence.CORROBORATED, fitted_on=sources.GLASO_OILS | {"bo": (1.087, 2.588)}
)
def bo_glaso(t: Value, api: Value, gg: Value, rs: Value) -> Value:
    x = log10(rs * (gg / oil_specific_gravity(api)) ** 0.526 + 0.968 * t)
    return fixed(1) + 10 ** (-6.58511 + 2.91329 * x - 0.27683 * x**2)


@correlation(
    source=sources.AL_MARHOUN_1988,
    evidence=Evidence.CORROBORATED,
    fitted_on=sources.AL_MARHOUN_OILS | {"bo": (1.032, 1.997)},
)
def bo_al_marhoun(t: Value, api: Value, gg: Value, rs: Value) -> Value:
    """Falls below 1 for cool, dead oil."""
    x = rs**0.74239 * gg**0.323294 * oil_specific_gravity(api) ** -1.20204
    return 0.497069 + 8.62963e-4 * rankine(t) + 1.82594e-3 * x + 3.18099e-6 * x**2


@correlation(
    source=Source(
        "Al-Marhoun 1992", "Journal of Canadian Petroleum Technology 31(3), 22", "Mostly Middle East and North America"
    ),
    evidence=Evidence.CORROBORATED,
)
def bo_al_marhoun_1992(t: Value, api: Value, gg: Value, rs: Value) -> Value:
    go, heat = oil_specific_gravity(api), above_standard(t)
    gas = 1.77342e-4 * rs + 2.20163e-4 * rs * gg / go
    return fixed(1) + gas + 4.29258e-6 * rs * heat * (fixed(1) - go) + 5.28707e-4 * heat


@correlation(
    source=Source("Abdul-Majeed and Salman 1988", "Journal of Canadian Petroleum Technology 27(6), 118"),
    evidence=Evidence.SINGLE_SOURCE,
)
def bo_abdul_majeed_salman(t: Value, api: Value, gg: Value, rs: Value) -> Value:
    """Peaks and then falls at very high RS, near 2900 scf/STB for an ordinary oil."""
    x = rs**1.2 * gg**-0.147 * oil_specific_gravity(api) ** -5.222
    return 0.9657876 + 7.73e-4 * t + 4.8141e-5 * x - 6.8987e-10 * x**2


@correlation(
    source=Source("Labedi", "As quoted at second hand, without a year", "Libya, Nigeria, Angola"),
    evidence=Evidence.SINGLE_SOURCE,
)
def bo_labedi_separator(t: Value, api: Value, gg: Value, rs: Value, psep: Value) -> Value:
    """At the bubble point only. Needs the separator pressure; does not use GG."""
    return 0.9976 + 5.273e-4 * rs + above_standard(t) * api * (1.6982e-5 + 2.6636e-8 * psep)


@correlation(source=Source("Labedi 1990", "Recalled; no printing was seen"), evidence=Evidence.UNVERIFIED)
def bo_labedi(t: Value, api: Value, gg: Value, rs: Value) -> Value:
    """Standing's form, refitted."""
    return 0.9897 + 1.364e-4 * _standing_number(t, api, gg, rs) ** 1.175


@correlation(
    source=sources.DOKLA_OSMAN_1992,
    evidence=Evidence.CORROBORATED,
    # The sources print the lowest gas gravity as 0.789 here and 0.798 for Pb.
    fitted_on=sources.DOKLA_OSMAN_OILS | {"gg": (0.789, 1.29), "bo": (1.216, 2.493)},
)
def bo_dokla_osman(t: Value, api: Value, gg: Value, rs: Value) -> Value:
    """Falls below 1 for cool oil with little gas."""
    x = rs**0.773572 * gg**0.40402 * oil_specific_gravity(api) ** -0.882605
    return 0.0431935 + 1.56667e-3 * rankine(t) + 1.39775e-3 * x + 3.80525e-6 * x**2


@correlation(source=sources.MACARY_1993, evidence=Evidence.REPAIRED)
def bo_macary(t: Value, api: Value, gg: Value, rs: Value) -> Value:
    """Runs well above the other correlations."""
    return (1.0031 + 0.0008 * t) * exp(0.0004 * rs + 0.0006 * api / gg)


@correlation(source=sources.OMAR_TODD_1993, evidence=Evidence.REPAIRED, fitted_on=sources.OMAR_TODD_OILS)
def bo_omar_todd(t: Value, api: Value, gg: Value, rs: Value) -> Value:
    """Standing's form, with a power that depends on the oil. The range is that of 93 oils taken to be the authors'."""
    return 0.972 + 1.47e-4 * _standing_number(t, api, gg, rs) ** (1.1663 + 7.62e-4 * api / gg - 0.0399 * gg)


@correlation(
    source=sources.PETROSKY_FARSHAD_1993,
    evidence=Evidence.CORROBORATED,
    fitted_on=sources.PETROSKY_FARSHAD_OILS | {"bo": (1.1178, 1.6229)},
)
def bo_petrosky_farshad(t: Value, api: Value, gg: Value, rs: Value) -> Value:
    x = rs**0.3738 * gg**0.2914 * oil_specific_gravity(api) ** -0.6265 + 0.24626 * t**0.5371
    return 1.0113 + 7.2046e-5 * x**3.0936


@correlation(
    source=sources.KARTOATMODJO_SCHMIDT_1994,
    evidence=Evidence.CORROBORATED,
    fitted_on=sources.KARTOATMODJO_SCHMIDT_OILS | {"bo": (1.007, 2.144)},
)
def bo_kartoatmodjo_schmidt(
    t: Value, api: Value, gg: Value, rs: Value, tsep: Value = OMITTED, psep: Value = OMITTED
) -> Value:
    gravity = terms.kartoatmodjo_schmidt_gravity(api, gg, tsep, psep)
    return 0.98496 + 1e-4 * (rs**0.755 * gravity**0.25 * oil_specific_gravity(api) ** -1.5 + 0.45 * t) ** 1.5


@correlation(source=sources.FARSHAD_1996, evidence=Evidence.CORROBORATED)
def bo_farshad(t: Value, api: Value, gg: Value, rs: Value) -> Value:
    x = log10(rs**0.5956 * gg**0.2369 * oil_specific_gravity(api) ** -1.3282 + 0.0976 * t)
    return fixed(1) + 10 ** (-2.6541 + 0.5576 * x + 0.3331 * x**2)


@correlation(source=sources.ALMEHAIDEB_1997, evidence=Evidence.CORROBORATED)
def bo_almehaideb(t: Value, api: Value, gg: Value, rs: Value) -> Value:
    """Never below 1.122. Does not use GG."""
    return 1.122018 + 1.41e-6 * rs * t / oil_specific_gravity(api) ** 2


@correlation(
    source=sources.HANAFY_1997, evidence=Evidence.SINGLE_SOURCE, fitted_on=sources.HANAFY_OILS | {"bo": (1.032, 4.35)}
)
def bo_hanafy(t: Value, api: Value, gg: Value, rs: Value) -> Value:
    """Uses RS alone."""
    return 1.079 + 0.0006 * rs


@correlation(source=sources.ELSHARKAWY_ALIKHAN_1997, evidence=Evidence.CORROBORATED)
def bo_elsharkawy_alikhan(t: Value, api: Value, gg: Value, rs: Value) -> Value:
    heat = above_standard(t)
    return fixed(1) + 4.0428e-4 * rs + 6.3802e-4 * heat + 7.8e-7 * rs * heat * gg / oil_specific_gravity(api)


@correlation(
    source=sources.AL_SHAMMASI_1999,
    evidence=Evidence.CORROBORATED,
    fitted_on=sources.AL_SHAMMASI_OILS | {"bo": (1.02, 2.916)},
)
def bo_al_shammasi(t: Value, api: Value, gg: Value, rs: Value) -> Value:
    heat = above_standard(t)
    swelling = (1.81e-4 * rs + 4.49e-4 * heat + 2.06e-4 * rs * gg) / oil_specific_gravity(api)
    return fixed(1) + 5.53e-7 * rs * heat + swelling


@correlation(
    source=sources.DINDORUK_CHRISTMAN_2001,
    evidence=Evidence.CORROBORATED,
    fitted_on=sources.DINDORUK_CHRISTMAN_OILS | {"bo": (1.0845, 2.7381)},
)
def bo_dindoruk_christman(t: Value, api: Value, gg: Value, rs: Value) -> Value:
    """No result below 60 degF or for dead oil."""
    heat = above_standard(t)
    u = rs**2.510755 * gg**-4.852538 * oil_specific_gravity(api) ** -11.835 + 1.365428e5 * heat**2.25288 + 10.0719 * rs
    x = u**0.4450849 / (5.352624 + fixed(2) * heat * rs**-0.6309052 * gg**-0.9000749) ** 2
    return 0.9871766 + 7.865146e-4 * x + 2.689173e-6 * x**2 + 1.100001e-5 * heat * api / gg


@correlation(source=sources.KAMARI_2019, evidence=Evidence.REPAIRED, fitted_on=sources.KAMARI_OILS)
def bo_kamari(t: Value, api: Value, gg: Value, rs: Value) -> Value:
    """Gene expression programming. With API + T where the paper prints API - T."""
    gas = sqrt(api * t) + (rs - 4.846) / sqrt(gg)
    return fixed(1) - 0.000081623 * gg * gas * (0.37658 * gg - (api + t) ** 0.3652)


@correlation(
    source=sources.BURGAN, evidence=Evidence.SINGLE_SOURCE, caution="Falls as temperature rises, against physics."
)
def bo_burgan(t: Value, api: Value, gg: Value, rs: Value) -> Value:
    """A linear regression."""
    return 0.8875 + 0.004107 * api + 0.00059 * rs + 0.1532 * gg - 0.000449 * t


@correlation(source=sources.TOTAL_CFP_1983, evidence=Evidence.CORROBORATED)
def bo_total_cfp(t: Value, api: Value, gg: Value, rs: Value) -> Value:
    """Falls slightly as T rises when RS is below 114 scf/STB."""
    return 1.022 + 4.857e-4 * rs + above_standard(t) * (api / gg) * (1.7569e-8 * rs - 2.009e-6)
