"""Which properties the calculator gives, and how the median of one becomes an input of the next."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from pvt_xl.core.correlation import Correlation
from pvt_xl.core.quantities import QUANTITIES
from pvt_xl.correlations import catalogue, find
from pvt_xl.spreadsheet.toolkit.area import Area
from pvt_xl.spreadsheet.toolkit.book import Edition
from pvt_xl.spreadsheet.toolkit.formulas import Branch, Formula, Term, call, first_of, joined, or_blank, when
from pvt_xl.spreadsheet.toolkit.working import Workings
from pvt_xl.spreadsheet.workbooks.calculator.form import Form
from pvt_xl.spreadsheet.workbooks.calculator.panel import Input, Panel, write_panel

_MEASURED = "Your measured value is used further on."
_AVERAGE_CO = "Co at P stands for its average from Pb."
_BALANCE = "RHO_MASS_BALANCE"
_NOT_THE_ANSWER = f"The Calculator sheet gives {_BALANCE}, which agrees with its Bo."
_FREE_GAS = "For a sweet gas of gravity GG."


@dataclass(frozen=True)
class Answer:
    """A line of the summary. Of two panels, the first is for a pressure below the bubble point."""

    label: Term
    panels: tuple[Panel, ...]


@dataclass(frozen=True)
class Chain:
    """`panels` are in the order shown. Those of the eight ranked properties go by the property's key."""

    panels: Mapping[str, Panel]
    answers: Mapping[str, Sequence[Answer]]
    below: Area
    warnings: tuple[Area, ...]


def _giving(quantity: str) -> list[Correlation]:
    return [x for x in catalogue() if x.quantity == quantity]


class _Builder:
    def __init__(self, workings: Workings, edition: Edition, form: Form) -> None:
        self.workings, self.edition, self.form = workings, edition, form
        self.typed = {key: Input(value, QUANTITIES[key].symbol) for key, value in form.values.items()}
        self.oil = {key: self.typed[key] for key in ("t", "api", "gg", "rs", "tsep", "psep")}
        self.panels: dict[str, Panel] = {}
        self.balances: dict[str, Panel] = {}

    def add(
        self,
        key: str,
        title: Term,
        correlations: Sequence[Correlation],
        inputs: Mapping[str, Input],
        stops: Sequence[Branch] = (),
        remark: Term = "",
    ) -> Input:
        """Write a panel, and give its median as an input for others."""
        waiting = (f'{self.form.problem}<>""', "Waiting for the inputs.")
        panel = write_panel(self.workings, self.edition, title, correlations, inputs, [waiting, *stops], remark)
        self.panels[key] = panel
        return Input(panel.median, QUANTITIES[panel.quantity].symbol, "TRUE")

    def measurable(
        self,
        key: str,
        field: str,
        title: str,
        inputs: Mapping[str, Input],
        stops: Sequence[Branch] = (),
    ) -> Input:
        """As `add`, but a measured value in the form takes the median's place as an input."""
        typed = self.typed[field]
        measured = f"ISNUMBER({typed.value})"
        median = self.add(key, title, catalogue(key), inputs, stops, when(measured, _MEASURED))
        used = self.workings.figure(f"{typed.name} used", when(measured, typed.value, median.value))
        return Input(used, typed.name, f"NOT({measured})")

    def density(self, key: str, title: str, inputs: Mapping[str, Input], stops: Sequence[Branch] = ()) -> Input:
        """As `add`, but the answer is the mass balance: of the two recommended correlations, one ignores API."""
        self.add(key, title, catalogue("rho"), inputs, stops, _NOT_THE_ANSWER)
        panel, bo = self.panels[key], inputs["bo"]
        result = next(x.result for x in panel.entries if x.correlation.name == _BALANCE)
        origin = joined("A mass balance, with ", when(bo.estimated or "FALSE", "estimated ", "your "), bo.name, ".")
        cases: list[Branch] = [
            (f'{panel.idle}<>""', panel.idle),
            (f"NOT(ISNUMBER({result}))", f"Needs {bo.name}."),
        ]
        count = when(f"ISNUMBER({result})", 1, 0)
        self.balances[key] = replace(panel, median=result, count=count, in_range=count, note=first_of(cases, origin))
        return Input(result, "density at Pb", "TRUE")

    def at_bubble_point(self) -> dict[str, Input]:
        oil, dead = self.oil, f"{self.typed['rs'].value}=0"
        bob = self.measurable("bo", "bob", "Bo at the bubble point", oil)
        no_gas = [(dead, "A dead oil (Rs = 0) has no bubble point.")]
        pb = self.measurable("pb", "pb", "Bubble point, Pb", oil | {"bo": bob}, no_gas)
        rhob = self.density("rho", "Density at the bubble point", oil | {"bo": bob})
        muod = self.measurable("muod", "muod", "Dead-oil viscosity, MuOD", oil | {"pb": pb})
        muob = self.measurable("muob", "muob", "Viscosity at the bubble point, MuOB", oil | {"muod": muod})
        return {"pb": pb, "bob": bob, "rhob": rhob, "muod": muod, "muob": muob}

    def solution_gas(self, saturated: Mapping[str, Input], below: Area) -> Input:
        p, pb, bob, rsb = self.typed["p"], saturated["pb"], saturated["bob"], self.typed["rs"]
        estimated = f"AND(NOT({below}),NOT(ISNUMBER({self.typed['pb'].value})))"
        at = Input(self.workings.figure("Pressure for Rs", when(below, p.value, pb.value)), "P")
        bo = Input(self.workings.figure("Bo for Rs", when(below, "", bob.value)), "Bo at P", bob.estimated)
        inputs = {key: x for key, x in self.oil.items() if key != "rs"} | {"p": at, "pb": pb, "rsb": rsb, "bo": bo}
        title = when(below, "Solution GOR at P", "Solution GOR at Pb, as a cross-check")
        remark = when(below, "", joined(when(estimated, "Uses estimated Pb. "), "Compare it with the Rs you typed."))
        stops = [(f"NOT(ISNUMBER({pb.value}))", "Needs Pb.")]
        median = self.add("rs", title, catalogue("rs"), inputs, stops, remark)
        capped = call("MIN", median.value, rsb.value)
        used = self.workings.figure("Rs at P used", when(f"ISNUMBER({median.value})", capped))
        return Input(used, "Rs at P", median.estimated)

    def oil_at_pressure(self, saturated: Mapping[str, Input], rs: Input, below: Area) -> None:
        p, pb = self.typed["p"], saturated["pb"]
        needs: list[Branch] = [(f"NOT(ISNUMBER({x.value}))", f"Needs {x.name}.") for x in (p, pb)]
        only_above: list[Branch] = [*needs, (below, "Does not apply: P is below the bubble point.")]
        only_below: list[Branch] = [*needs, (f"NOT({below})", "Does not apply: P is not below the bubble point.")]
        inputs = self.oil | dict(saturated) | {"p": p, "rsb": self.typed["rs"]}
        co = self.add("co", "Compressibility at P above Pb", catalogue("co"), inputs, only_above)
        for key, name in (("bo", "Bo"), ("rho", "Density")):
            equation = [find(f"OIL_{key}_ABOVE_PB")]
            self.add(f"{key} above", f"{name} at P above Pb", equation, inputs | {"co": co}, only_above, _AVERAGE_CO)
        self.add("muo", "Viscosity at P above Pb", catalogue("muo"), inputs, only_above)
        freed = "Includes the gas that leaves solution."
        self.add("co below", "Compressibility at P below Pb", [find("OIL_CO_BELOW_PB")], inputs, only_below, freed)
        oil, unscaled = self.oil | {"rs": rs}, "Not scaled to a measured value at Pb."
        remarks = {x: when(f"ISNUMBER({self.typed[x].value})", unscaled) for x in ("bob", "muob")}
        bo = self.add("bo below", "Bo at P below Pb", catalogue("bo"), oil, only_below, remarks["bob"])
        self.density("rho below", "Density at P below Pb", oil | {"bo": bo}, only_below)
        oil |= {"muod": saturated["muod"]}
        self.add("muo below", "Viscosity at P below Pb", catalogue("muob"), oil, only_below, remarks["muob"])

    def gas(self) -> None:
        gas = {key: self.typed[key] for key in ("t", "gg", "p")}
        needs = [(f"NOT(ISNUMBER({gas['p'].value}))", "Needs P.")]
        for key, name in (("tpc", "GAS_TPC_SUTTON"), ("ppc", "GAS_PPC_SUTTON"), ("tpr", "GAS_TPR"), ("ppr", "GAS_PPR")):
            gas[key] = self.add(key, f"Gas {QUANTITIES[key].label}", [find(name)], dict(gas))
        gas["z"] = self.add("z", "Gas deviation factor, Z", _giving("z"), dict(gas), needs, _FREE_GAS)
        self.add("bg", "Gas formation volume factor, Bg", [find("GAS_BG")], gas)
        self.add("rhog", "Gas density", [find("GAS_RHO")], gas)
        self.add("mug", "Gas viscosity", _giving("mug"), gas)

    def water(self) -> None:
        water = {key: self.typed[key] for key in ("t", "p", "salinity")}
        bw = self.add("bw", "Water formation volume factor, Bw", _giving("bw"), water)
        needs = [(f"NOT(ISNUMBER({water['p'].value}))", "Needs P.")]
        self.add("rhow", "Water density", _giving("rhow"), water | {"bw": bw}, needs)
        self.add("muw", "Water viscosity", _giving("muw"), water)
        self.add("cw", "Water compressibility", _giving("cw"), water)
        self.add("rsw", "Gas dissolved in water", _giving("rsw"), water)

    def warnings(self) -> tuple[Area, ...]:
        """Measured values that contradict the rest of the form."""
        pb, panel = self.typed["pb"].value, self.panels["pb"]
        ratio = self.workings.figure("Measured Pb over the median", or_blank(f"{pb}/{panel.median}"))
        far = f"AND(ISNUMBER({ratio}),NOT(AND({ratio}>=0.5,{ratio}<=2)))"
        muod, muob = self.typed["muod"].value, self.typed["muob"].value
        thicker = f"AND(ISNUMBER({muod}),ISNUMBER({muob}),{muob}>{muod})"
        return (
            self.workings.figure(
                "Pb: warning", when(far, "Your Pb is over twice or under half the median. Check its unit.")
            ),
            self.workings.figure("MuOB: warning", when(thicker, "MuOB is above MuOD, but dissolved gas thins an oil.")),
        )


def _solution_gas_answer(panel: Panel, form: Form, pb: Area | Formula) -> Answer:
    """From the bubble point up, Rs is the user's own number and no correlation's."""
    typed = form.values["rs"]
    excess = f"AND(ISNUMBER({panel.median}),{panel.median}>{typed})"
    note = joined(panel.note, when(excess, "More than the Rs you typed, which is used in its place further on."))
    placed = f"AND(ISNUMBER({form.values['p']}),ISNUMBER({pb}))"
    why_not = when(f'{panel.idle}<>""', panel.idle, "Needs P.")
    own_note = when(placed, "The Rs you typed: no more gas dissolves above the bubble point.", why_not)
    own = replace(panel, median=when(placed, typed), count=0, in_range=joined(""), note=own_note)
    return Answer("Solution GOR at P", (replace(panel, note=note), own))


def write_chain(workings: Workings, edition: Edition, form: Form) -> Chain:
    builder = _Builder(workings, edition, form)
    saturated = builder.at_bubble_point()
    p, pb = form.values["p"], saturated["pb"].value
    below = workings.figure("P is below Pb", f"AND(ISNUMBER({p}),ISNUMBER({pb}),{p}<{pb})")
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
    return Chain(panels, answers, below, builder.warnings())
