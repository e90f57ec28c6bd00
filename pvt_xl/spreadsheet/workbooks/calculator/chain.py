"""Which properties the calculator gives, and how the median of one becomes an input of the next."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from pvt_xl.core.correlation import Correlation
from pvt_xl.core.expression import minimum, symbol
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.correlations import catalogue, find
from pvt_xl.spreadsheet.workbooks.book import Edition
from pvt_xl.spreadsheet.workbooks.calculator.form import Form
from pvt_xl.spreadsheet.workbooks.calculator.live import (
    Ledger,
    Live,
    all_of,
    calculated,
    compare,
    first_of,
    is_number,
    joined,
    live,
    negated,
    when,
)
from pvt_xl.spreadsheet.workbooks.calculator.panel import Input, Panel, write_panel

_MEASURED = "Your measured value is used further on."
_AVERAGE_CO = "Co at P stands for its average from Pb."
_BALANCE = "RHO_MASS_BALANCE"
_NOT_THE_ANSWER = f"The Calculator sheet gives {_BALANCE}, which agrees with its Bo."
_FREE_GAS = "For a sweet gas of gravity GG."


@dataclass(frozen=True)
class Answer:
    """A line of the summary. Of two panels, the first is for a pressure below the bubble point."""

    label: Live | str
    panels: tuple[Panel, ...]


@dataclass(frozen=True)
class Chain:
    """`panels` are in the order shown. Those of the eight ranked properties go by the property's key."""

    panels: Mapping[str, Panel]
    answers: Mapping[str, Sequence[Answer]]
    below: Live
    doubts: tuple[Live, ...]


def _named(prefix: str) -> list[Correlation]:
    return [x for x in catalogue() if x.name.startswith(prefix)]


class _Builder:
    def __init__(self, ledger: Ledger, edition: Edition, form: Form) -> None:
        self.ledger, self.edition, self.form = ledger, edition, form
        self.typed = {key: Input(value, QUANTITIES[key].symbol) for key, value in form.values.items()}
        self.oil = {key: self.typed[key] for key in ("t", "api", "gg", "rs", "tsep", "psep")}
        self.panels: dict[str, Panel] = {}
        self.balances: dict[str, Panel] = {}

    def add(
        self,
        key: str,
        title: Live | str,
        correlations: Sequence[Correlation],
        inputs: Mapping[str, Input],
        stops: Sequence[tuple[Live, Live | str]] = (),
        remark: Live | str = "",
    ) -> Input:
        """Write a panel, and give its median as an input for others."""
        waiting = (compare(self.form.problem, "<>", ""), "Waiting for the inputs.")
        panel = write_panel(self.ledger, self.edition, title, correlations, inputs, [waiting, *stops], remark)
        self.panels[key] = panel
        return Input(panel.median, QUANTITIES[panel.quantity].symbol, live(True))

    def measurable(
        self,
        key: str,
        field: str,
        title: str,
        inputs: Mapping[str, Input],
        stops: Sequence[tuple[Live, Live | str]] = (),
    ) -> Input:
        """As `add`, but a measured value in the form takes the median's place as an input."""
        typed = self.typed[field]
        measured = is_number(typed.value)
        median = self.add(key, title, catalogue(key), inputs, stops, when(measured, _MEASURED))
        used = self.ledger.add(f"{typed.name} used", when(measured, typed.value, median.value))
        return Input(used, typed.name, negated(measured))

    def density(
        self, key: str, title: str, inputs: Mapping[str, Input], stops: Sequence[tuple[Live, Live | str]] = ()
    ) -> Input:
        """As `add`, but the answer is the mass balance: of the two recommended correlations, one ignores API."""
        self.add(key, title, catalogue("rho"), inputs, stops, _NOT_THE_ANSWER)
        panel, bo = self.panels[key], inputs["bo"]
        result = next(x.result for x in panel.entries if x.correlation.name == _BALANCE)
        origin = joined("A mass balance, with ", when(bo.estimated or live(False), "estimated ", "your "), bo.name, ".")
        cases: list[tuple[Live, Live | str]] = [
            (compare(panel.idle, "<>", ""), panel.idle),
            (negated(is_number(result)), f"Needs {bo.name}."),
        ]
        count = when(is_number(result), 1, 0)
        self.balances[key] = replace(panel, median=result, count=count, in_range=count, note=first_of(cases, origin))
        return Input(result, "density at Pb", live(True))

    def at_bubble_point(self) -> dict[str, Input]:
        oil, dead = self.oil, compare(self.typed["rs"].value, "=", 0)
        bob = self.measurable("bo", "bob", "Bo at the bubble point", oil)
        no_gas = [(dead, "A dead oil (Rs = 0) has no bubble point.")]
        pb = self.measurable("pb", "pb", "Bubble point, Pb", oil | {"bo": bob}, no_gas)
        rhob = self.density("rho", "Density at the bubble point", oil | {"bo": bob})
        muod = self.measurable("muod", "muod", "Dead-oil viscosity, MuOD", oil | {"pb": pb})
        muob = self.measurable("muob", "muob", "Viscosity at the bubble point, MuOB", oil | {"muod": muod})
        return {"pb": pb, "bob": bob, "rhob": rhob, "muod": muod, "muob": muob}

    def solution_gas(self, saturated: Mapping[str, Input], below: Live) -> Input:
        p, pb, bob, rsb = self.typed["p"], saturated["pb"], saturated["bob"], self.typed["rs"]
        estimated = all_of(negated(below), negated(is_number(self.typed["pb"].value)))
        at = Input(self.ledger.add("Pressure for Rs", when(below, p.value, pb.value)), "P", None)
        bo = Input(self.ledger.add("Bo for Rs", when(below, "", bob.value)), "Bo at P", bob.estimated)
        inputs = {key: x for key, x in self.oil.items() if key != "rs"} | {"p": at, "pb": pb, "rsb": rsb, "bo": bo}
        title = when(below, "Solution GOR at P", "Solution GOR at Pb, as a cross-check")
        remark = when(below, "", joined(when(estimated, "Uses estimated Pb. "), "Compare it with the Rs you typed."))
        stops = [(negated(is_number(pb.value)), "Needs Pb.")]
        median = self.add("rs", title, catalogue("rs"), inputs, stops, remark)
        capped = calculated(minimum(symbol("rs"), symbol("rsb")), rs=median.value, rsb=rsb.value)
        used = self.ledger.add("Rs at P used", when(is_number(median.value), capped))
        return Input(used, "Rs at P", median.estimated)

    def oil_at_pressure(self, saturated: Mapping[str, Input], rs: Input, below: Live) -> None:
        p, pb = self.typed["p"], saturated["pb"]
        needs = [(negated(is_number(x.value)), f"Needs {x.name}.") for x in (p, pb)]
        only_above = [*needs, (below, "Does not apply: P is below the bubble point.")]
        only_below = [*needs, (negated(below), "Does not apply: P is not below the bubble point.")]
        inputs = self.oil | dict(saturated) | {"p": p, "rsb": self.typed["rs"]}
        co = self.add("co", "Compressibility at P above Pb", catalogue("co"), inputs, only_above)
        for key, name in (("bo", "Bo"), ("rho", "Density")):
            equation = [find(f"OIL_{key}_ABOVE_PB")]
            self.add(f"{key} above", f"{name} at P above Pb", equation, inputs | {"co": co}, only_above, _AVERAGE_CO)
        self.add("muo", "Viscosity at P above Pb", catalogue("muo"), inputs, only_above)
        freed = "Includes the gas that leaves solution."
        self.add("co below", "Compressibility at P below Pb", [find("OIL_CO_BELOW_PB")], inputs, only_below, freed)
        oil, unscaled = self.oil | {"rs": rs}, "Not scaled to a measured value at Pb."
        remarks = {x: when(is_number(self.typed[x].value), unscaled) for x in ("bob", "muob")}
        bo = self.add("bo below", "Bo at P below Pb", catalogue("bo"), oil, only_below, remarks["bob"])
        self.density("rho below", "Density at P below Pb", oil | {"bo": bo}, only_below)
        oil |= {"muod": saturated["muod"]}
        self.add("muo below", "Viscosity at P below Pb", catalogue("muob"), oil, only_below, remarks["muob"])

    def gas(self) -> None:
        gas = {key: self.typed[key] for key in ("t", "gg", "p")}
        needs = [(negated(is_number(gas["p"].value)), "Needs P.")]
        for key, name in (("tpc", "GAS_TPC_SUTTON"), ("ppc", "GAS_PPC_SUTTON"), ("tpr", "GAS_TPR"), ("ppr", "GAS_PPR")):
            gas[key] = self.add(key, f"Gas {QUANTITIES[key].label}", [find(name)], dict(gas))
        gas["z"] = self.add("z", "Gas deviation factor, Z", _named("GAS_Z_"), dict(gas), needs, _FREE_GAS)
        self.add("bg", "Gas formation volume factor, Bg", [find("GAS_BG")], gas)
        self.add("rhog", "Gas density", [find("GAS_RHO")], gas)
        self.add("mug", "Gas viscosity", _named("GAS_MU_"), gas)

    def water(self) -> None:
        water = {key: self.typed[key] for key in ("t", "p", "salinity")}
        bw = self.add("bw", "Water formation volume factor, Bw", _named("WATER_BW_"), water)
        needs = [(negated(is_number(water["p"].value)), "Needs P.")]
        self.add("rhow", "Water density", _named("WATER_RHO_"), water | {"bw": bw}, needs)
        self.add("muw", "Water viscosity", _named("WATER_MU_"), water)
        self.add("cw", "Water compressibility", _named("WATER_CW_"), water)
        self.add("rsw", "Gas dissolved in water", _named("WATER_RSW_"), water)

    def doubts(self) -> tuple[Live, ...]:
        """Measured values that contradict the rest of the form."""
        pb, panel = self.typed["pb"].value, self.panels["pb"]
        ratio = self.ledger.add(
            "Measured Pb over the median", calculated(symbol("a") / symbol("b"), a=pb, b=panel.median)
        )
        far = all_of(is_number(ratio), negated(all_of(compare(ratio, ">=", 0.5), compare(ratio, "<=", 2))))
        muod, muob = self.typed["muod"].value, self.typed["muob"].value
        thicker = all_of(is_number(muod), is_number(muob), compare(muob, ">", muod))
        return (
            self.ledger.add("Pb: doubt", when(far, "Your Pb is over twice or under half the median. Check its unit.")),
            self.ledger.add("MuOB: doubt", when(thicker, "MuOB is above MuOD, but dissolved gas thins an oil.")),
        )


def _solution_gas_answer(panel: Panel, form: Form, pb: Live) -> Answer:
    """From the bubble point up, Rs is the user's own number and no correlation's."""
    typed, blank = form.values["rs"], live("")
    excess = all_of(is_number(panel.median), compare(panel.median, ">", typed))
    note = joined(panel.note, when(excess, "More than the Rs you typed, which is used in its place further on."))
    placed = all_of(is_number(form.values["p"]), is_number(pb))
    why_not = when(compare(panel.idle, "<>", ""), panel.idle, "Needs P.")
    own_note = when(placed, "The Rs you typed: no more gas dissolves above the bubble point.", why_not)
    own = replace(panel, median=when(placed, typed), count=live(0), in_range=blank, note=own_note)
    return Answer("Solution GOR at P", (replace(panel, note=note), own))


def write_chain(ledger: Ledger, edition: Edition, form: Form) -> Chain:
    builder = _Builder(ledger, edition, form)
    saturated = builder.at_bubble_point()
    p, pb = form.values["p"], saturated["pb"].value
    below = ledger.add("P is below Pb", all_of(is_number(p), is_number(pb), compare(p, "<", pb)))
    builder.oil_at_pressure(saturated, builder.solution_gas(saturated, below), below)
    builder.gas()
    builder.water()
    panels = {"pb": builder.panels["pb"]} | builder.panels
    answered = panels | builder.balances

    def single(*keys: str) -> list[Answer]:
        return [Answer(panels[key].title, (answered[key],)) for key in keys]

    by_state = {
        "Bo at P": ("bo below", "bo above"),
        "Density at P": ("rho below", "rho above"),
        "Viscosity at P": ("muo below", "muo"),
        "Compressibility at P": ("co below", "co"),
    }
    at_pressure = [Answer(label, tuple(answered[key] for key in keys)) for label, keys in by_state.items()]
    answers = {
        "Oil at the bubble point": single("pb", "bo", "rho", "muod", "muob"),
        "Oil at P": [_solution_gas_answer(panels["rs"], form, pb), *at_pressure],
        "Gas at P": single("z", "bg", "rhog", "mug"),
        "Water at P": single("bw", "rhow", "muw", "cw", "rsw"),
    }
    return Chain(panels, answers, below, builder.doubts())
