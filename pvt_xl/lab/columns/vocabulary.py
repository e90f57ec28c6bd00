"""The words of column headers. Each spelling stands for concepts, and a set of concepts names a quantity.

Spellings are in lower case, without accents, spaces or punctuation: "bubblepoint" also matches "Bubble-Point".
"""

# ruff: noqa: RUF001  (the look-alike characters are ones that files really hold)

from __future__ import annotations

import re
from dataclasses import dataclass

from pvt_xl.core.properties import PROPERTIES

_SPELLINGS = {
    "temperature": "t temp temperature temperatures temperatura temperatur tres tr bht suhu sicaklik температура "
    "т тпл tпл 温度 油温 sıcaklık sbht lagerstattentemperatur reservoirtemperatur reservoartemperatur",
    "pressure": "p pr pres press pressure pressures presion pressao pression pressione druck trykk tekanan "
    "давление р рпл pпл 压力 pi pinit",
    "bubble": "b bp bubble bubblepoint bubblept bubpt bub sat satn saturation saturated burbuja burbujeo bolha bulle "
    "saturacion saturacao saturado bolla saturazione jenuh насыщения нас 饱和 泡点",
    "bubble pressure": "pb pbp bpp pbub pbubble psat ps pbpt blasendruck sattigungsdruck рнас pнас рб "
    "blasenpunkt metningstrykk",
    "gor": "rs rso gor gasoil gasoilratio gastooilratio gasliquidratio solutiongas dissolvedgas gasinsolution "
    "gassolubility solubility solubilidad solubilidade rgp rga rgo gaspetroleo gasaceite gasoleo gasdisuelto "
    "gasolverhaltnis газосодержание газовыйфактор 气油比",
    "gor bubble": "rsb rsi rsob rsbp rssat gorb rsfb rsbf",
    "gor differential": "rsd",
    "gor differential bubble": "rsdb rsdi rsid",
    "gor separator": "rsp",
    "gor stocktank": "rst",
    "gor water": "rsw gwr gaswaterratio",
    "fvf": "fvf volumefactor volfactor volumetricfactor factorvolumetrico factordevolumen fatorvolume fatordevolume "
    "facteurdevolume facteurvolumetrique formationsvolumenfaktor объемныйкоэффициент 体积系数",
    "fvf oil": "bo ofvf betao",
    "fvf oil pressure initial": "boi",
    "fvf oil bubble": "bob bobp bofb bobf bosat",
    "fvf oil differential": "bod relativeoilvolume oilrelativevolume",
    "fvf oil differential bubble": "bodb",
    "fvf gas": "bg",
    "fvf water": "bw",
    "gravity": "gravity grav gr sg spgr spg specificgravity gamma y relativedensity reldensity densidadrelativa "
    "densidaderelativa gravedad gravidade densite относительнаяплотность 相对密度 比重",
    "gravity gas": "gg yg ygas gsg gammas ys gassg sgg",
    "gravity gas separator": "ggsp ygs gammags gammasp",
    "gravity gas stocktank": "ggst",
    "gravity oil": "yo osg sgo",
    "api": "api degapi degreesapi gradosapi oapi yapi",
    "density": "density dens den rho densidad densidade dichte massevolumique massaespecifica плотность 密度",
    "density oil": "rhoo deno",
    "density oil bubble": "rhob rhoob",
    "density gas": "rhog gasdichte",
    "density water": "rhow",
    "viscosity": "viscosity visc visco vis mu viscosidad viscosidade viscosite viskositat viskositas "
    "вязкость 粘度 黏度",
    "viscosity oil": "muo uo viso",
    "viscosity oil dead": "muod uod mod mudo mudead",
    "viscosity oil bubble": "muob uob mub",
    "viscosity gas": "mug ug",
    "viscosity water": "muw uw",
    "compressibility": "compressibility compress compr compresibilidad compressibilidade compressibilite "
    "сжимаемость 压缩系数",
    "compressibility oil": "co",
    "compressibility water": "cw",
    "z": "z zfactor deviationfactor compressibilityfactor",
    "salinity": "salinity salinidad salinidade tds",
    "co2": "co2 yco2 carbondioxide",
    "h2s": "h2s yh2s hydrogensulfide hydrogensulphide",
    "critical": "critical pseudocritical",
    "critical temperature": "tpc",
    "critical pressure": "ppc",
    "reduced": "reduced pseudoreduced",
    "reduced temperature": "tpr",
    "reduced pressure": "ppr",
    "oil": "o oil crude liquid petroleo aceite crudo oleo huile ol minyak нефти нефть 原油 油",
    "gas": "g gas gaz газа газ 天然气 气体 气",
    "water": "w water brine agua eau воды 水",
    "dead": "od dead gasfree degassed muerto morto дегазированной 脱气",
    "undersaturated": "undersaturated undersat unsaturated subsaturado",
    "separator": "sep separator separador separateur separation сепарации",
    "separator temperature": "tsep tsp",
    "separator pressure": "psep psp",
    "stocktank": "st sto stocktank tank residual surface standard tanque 地面",
    "differential": "differential diff dl dle liberation diferencial",
    "gauge": "gauge gage manometrica изб",
    "total": "total",
    "ratio": "ratio relacion razao razon",
    "name": "sample samples well wellname name id no nr number label fluidid muestra pozo amostra poco puits "
    "echantillon скважина проба 井号 样品",
    "": "res reservoir reservorio reservatorio yacimiento formation formacion formacao bottomhole bh initial live "
    "solution soln sol solucion solucao dissolved specific spec sp especifica measured meas exp experimental lab "
    "laboratory observed obs actual test data value values avg average mean weighted flash fluid isothermal "
    "coefficient dynamic absolute abs factor point pt punto ponto of at in the de del la en do da du el al a pvt "
    "deg degree degrees grados conditions condition unit units dimensionless air 1 60 vol volvol fraction frac mole "
    "mol molefraction adjusted corrected static yac gisement giacimento di "
    "пласта пластовая пластовое пластовой по воздуху 地层 油藏 溶解",
    "other": "calc calculated calculado calculada computed predicted pred estimated est model fit fitted tuned "
    "correlation corr eos simulated error err deviation dev difference delta status flag check min max "
    "std stdev uncertainty log ln gradient depth drop wellhead whp thp tubing casing line "
    "ambient room pour cloud wax dew dewpoint vapor vapour "
    "kinematic cst mm2s incremental stage cumulative liberated evolved released twophase bt btd rate time date "
    "method source type cgr condensate rock pore mud",
}
WORDS: dict[str, frozenset[str]] = {
    spelling: frozenset(concepts.split())
    for concepts, spellings in _SPELLINGS.items()
    for spelling in spellings.split()
}
""""other" marks a column that only resembles a measurement, such as a prediction or a wellhead pressure."""


@dataclass(frozen=True)
class Rule:
    """A header names `key` if it has all of `needs` and nothing beyond `allows`."""

    key: str
    needs: frozenset[str]
    allows: frozenset[str]


OIL_SG = "oil_sg"
"""Not a quantity: it stands in for API, or is checked against it."""
GRAVITY = "gravity"
"""Not a quantity: a gravity that says neither oil nor gas."""

_CONDITIONS = "pressure temperature"
# The first rule that fits decides.
RULES = tuple(
    Rule(key, frozenset(needs.split()), frozenset(f"{needs} {allows}".split()))
    for key, needs, allows in (
        ("t", "temperature", "oil name"),
        ("p", "pressure", "oil gauge differential"),
        ("pb", "bubble", "pressure oil gauge temperature"),
        ("tsep", "separator temperature", ""),
        ("psep", "separator pressure", "gauge"),
        ("tpc", "critical temperature", "gas"),
        ("ppc", "critical pressure", "gas"),
        ("tpr", "reduced temperature", "gas"),
        ("ppr", "reduced pressure", "gas"),
        ("api", "api", "gravity density oil stocktank dead temperature"),
        ("gg", "gravity gas", "total"),
        ("gg_sp", "gravity gas separator", ""),
        ("gg_st", "gravity gas stocktank", ""),
        (OIL_SG, "gravity oil", "stocktank dead"),
        (OIL_SG, "gravity stocktank", ""),
        (GRAVITY, "gravity", ""),
        ("rs", "gor", f"gas oil total ratio {_CONDITIONS}"),
        ("rsb", "gor bubble", f"gas oil total ratio {_CONDITIONS}"),
        ("rsd", "gor differential", "gas oil ratio"),
        ("rsdb", "gor differential bubble", "gas oil ratio pressure"),
        ("rsp", "gor separator", "gas oil ratio"),
        ("rst", "gor stocktank", "gas oil ratio"),
        ("rsw", "gor water", "gas ratio"),
        ("bo", "fvf", f"oil initial {_CONDITIONS}"),
        ("bob", "fvf bubble", f"oil separator {_CONDITIONS}"),
        ("bob", "fvf separator", "oil"),
        ("bod", "fvf differential", "oil"),
        ("bodb", "fvf differential bubble", "oil pressure"),
        ("bg", "fvf gas", ""),
        ("bw", "fvf water", ""),
        ("rho", "density", f"oil differential {_CONDITIONS}"),
        ("rhob", "density bubble", f"oil {_CONDITIONS}"),
        ("rhog", "density gas", ""),
        ("rhow", "density water", ""),
        ("muo", "viscosity", f"oil undersaturated {_CONDITIONS}"),
        ("muod", "viscosity dead", "oil stocktank temperature"),
        ("muod", "viscosity stocktank", "oil temperature"),
        ("muob", "viscosity bubble", f"oil gas {_CONDITIONS}"),
        ("mug", "viscosity gas", ""),
        ("muw", "viscosity water", ""),
        ("co", "compressibility", f"oil undersaturated bubble {_CONDITIONS}"),
        ("cw", "compressibility water", ""),
        ("z", "z", "gas"),
        ("salinity", "salinity", "water"),
        ("y_co2", "co2", "gas"),
        ("y_h2s", "h2s", "gas"),
    )
)

# A ranked property that has no rule above is recognised by its key, its symbol or its label.
for _property in [x.quantity for x in PROPERTIES.values() if x.key not in {rule.key for rule in RULES}]:
    _names = (_property.key, _property.symbol, _property.label)
    WORDS |= {re.sub(r"\W|_", "", name.lower()): frozenset({_property.key}) for name in _names}
    RULES += (Rule(_property.key, frozenset({_property.key}), frozenset({_property.key, "oil", *_CONDITIONS.split()})),)
