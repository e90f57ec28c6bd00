"""The unit of a column or a constant: the one it states, or else the one that the options or its neighbours imply."""

from __future__ import annotations

from collections.abc import Iterable

from pvt_xl.core.errors import InputError
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.core.units import Unit, system_unit
from pvt_xl.lab.headers import Meaning
from pvt_xl.lab.options import Amount, ReadingOptions
from pvt_xl.lab.sheet import quoted
from pvt_xl.lab.unit_labels import as_gauge, named_unit

_FIELD_UNITS = frozenset({"degF", "degR", "psia", "psig", "scf/STB", "Mscf/STB"})
_TELLING = ("temperature", "pressure", "gas-oil ratio")
"""The dimensions whose units show a file's system. Laboratories give g/cc and cP in either."""


def _differs_by_system(dimension: str) -> bool:
    field, metric = system_unit(dimension, "field"), system_unit(dimension, "metric")
    return (field.scale, field.offset) != (metric.scale, metric.offset)


class UnitChoice:
    def __init__(self, options: ReadingOptions, headers: Iterable[tuple[str, Meaning]], warnings: list[str]) -> None:
        self._options, self._warnings = options, warnings
        stated = {
            key: units[0] for key, x in headers if key in QUANTITIES and (units := x.units(QUANTITIES[key].dimension))
        }
        self._known = {**stated, **options.column_units}

    @property
    def system(self) -> str:
        """The unit system that the options name, or else that the file's labels show."""
        if self._options.units:
            return self._options.units
        telling = [unit for unit in self._known.values() if unit.dimension in _TELLING]
        if not telling or any(unit.name in _FIELD_UNITS for unit in telling):
            return "field"
        return next((x for x in ("kPa", "MPa") for unit in telling if unit.name.startswith(x)), "metric")

    def stated(self, key: str, meaning: Meaning, title: str) -> Unit | None:
        quantity = QUANTITIES[key]
        units = meaning.units(quantity.dimension)
        remedy = f"give its unit with --unit {key}=UNIT, or leave it out with --column {key}=none"
        if len(units) > 1:
            raise InputError(f"{title} states two units, {units[1]} and {units[0]}; {remedy}")
        if quantity.dimension == "gas gravity" or (units and not meaning.strange_unit):
            return units[0] if units else None
        misfits = [x for x in meaning.labels if len(x) > 2 and x not in ("api", "specificgravity")]
        if strange := meaning.strange_unit or next(iter(misfits), ""):
            raise InputError(
                f"{title} is in {quoted(strange)}, which is not a known unit of {quantity.dimension}; {remedy}"
            )
        if meaning.power:
            raise InputError(f"{title} has a power of ten but no unit; {remedy}, such as --unit co=1e-6/psi")
        if "gauge" in meaning.ideas and quantity.dimension == "pressure":
            return as_gauge(self.unstated(key, title)[0])
        return None

    def of_oil_gravity(self, meaning: Meaning, typical: float, title: str) -> Unit:
        """API, specific gravity and the densities differ so much that size settles what a header leaves open."""
        if "api" in meaning.ideas:
            return named_unit("API", "oil gravity")
        if "density" in meaning.ideas:
            return self.stated("api", meaning, title) or named_unit("kg/m3" if typical > 4 else "g/cc", "oil gravity")
        return named_unit("API" if typical > 4 else "SG", "oil gravity")

    def _neighbour(self, key: str) -> tuple[str, Unit] | None:
        dimension = QUANTITIES[key].dimension
        return next(((x, unit) for x, unit in self._known.items() if unit.dimension == dimension), None)

    def unstated(self, key: str, title: str) -> tuple[Unit, str]:
        """The unit of something that states none, and why that one."""
        quantity, given = QUANTITIES[key], self._options.units
        unit = quantity.unit(given or self.system)
        if not _differs_by_system(quantity.dimension):
            return unit, ""
        if given:
            return unit, f"--units {given}"
        advice = f"give its unit with --unit {key}=UNIT, or every such unit with --units"
        if neighbour := self._neighbour(key):
            if neighbour[1] != quantity.unit():
                self._warnings.append(
                    f"{title} states no unit, and was taken in {neighbour[1]} like {neighbour[0]}; "
                    f"if that is wrong, {advice}."
                )
            return neighbour[1], f"no unit stated; as {neighbour[0]}"
        metric = [x for x in self._known.values() if x.dimension in _TELLING and x.name not in _FIELD_UNITS]
        if self.system != "field" and len({x.dimension for x in metric}) > 1:
            raise InputError(
                f"{title} states no unit, and could be in {quantity.unit()} or, like the rest of the file, "
                f"in {unit}; {advice} {self.system}"
            )
        if metric:
            self._warnings.append(
                f"{title} states no unit and was taken in {quantity.unit()}, though the file also uses {metric[0]}; "
                f"if that is wrong, {advice}."
            )
        return quantity.unit(), "no unit stated"

    def for_constant(self, key: str, amount: Amount) -> Unit:
        """A number that the user typed is in the system of --units, unless it has a unit of its own."""
        if unit := amount.unit or self._options.column_units.get(key):
            return unit
        quantity = QUANTITIES[key]
        unit = quantity.unit(self._options.units or "field")
        if not _differs_by_system(quantity.dimension):
            return unit
        neighbour = self._neighbour(key)
        likely = neighbour[1] if neighbour else quantity.unit(self.system)
        typed = f"--set {key}={amount.number:g}"
        if not self._options.units and likely.name not in _FIELD_UNITS and likely != unit:
            raise InputError(
                f"{typed} could be in {unit} or, like the file, in {likely}; type {typed}{unit} or {typed}{likely}"
            )
        if likely != unit:
            self._warnings.append(f"{typed} was taken in {unit}; for the file's {likely}, type {typed}{likely}.")
        return unit
