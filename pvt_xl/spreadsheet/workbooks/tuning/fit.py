"""The multiplier and the shift as formulas, and each sample as the others would have predicted it.

With m measured, p published and f the floor (1 for Bo, MUOB for MUO, else 0), the tuned value is f + a*(p - f) + b.
Its relative error is y - a*x - b*s, where x = (p - f)/m, y = (m - f)/m and s = 1/m. Least squares needs five sums of
their products, and the fit without some samples needs only the same sums without them.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

from pvt_xl.core.properties import PROPERTIES
from pvt_xl.fitting.model import INTERVAL_PERCENT
from pvt_xl.fitting.robust import MAD_TO_SIGMA
from pvt_xl.fitting.training import MIN_TO_VALIDATE
from pvt_xl.spreadsheet.toolkit.area import Area
from pvt_xl.spreadsheet.toolkit.formulas import Formula, literal, or_blank
from pvt_xl.spreadsheet.toolkit.working import FIRST_ROW
from pvt_xl.spreadsheet.workbooks.tuning.choice import Choice

BOTH, MULTIPLIER_ALONE = "multiplier and shift", "multiplier alone"
LEAST_SPREAD = 0.05
"""Published values that spread by less than this part of their size cannot tell a shift from a multiplier."""
Cell = TypeVar("Cell")
_PRODUCTS = ("xx", "xs", "ss", "xy", "sy")
# An outlier is beyond this many robust deviations of ln(measured/published), and never within 10%.
_OUTLIER_Z, _MIN_OUTLIER_DISTANCE = 4, 0.1


def _solve(sums: Sequence[object], may_shift: Area, put: Callable[[str, str], Cell]) -> tuple[Cell, Cell]:
    """The multiplier and the shift. If the line would not rise, only the multiplier is fitted."""
    xx, xs, ss, xy, sy = sums
    spread, rise = f"({xx}*{ss}-{xs}^2)", f"({xy}*{ss}-{xs}*{sy})"
    with_shift = put("With a shift", f"1*AND({may_shift},{spread}>{literal(LEAST_SPREAD)}^2*{xx}*{ss},{rise}>0)")
    multiplier = put("Multiplier", f"IF({with_shift}=1,{rise}/{spread},IF({xy}>0,{xy}/{xx},1))")
    return multiplier, put("Shift", f"IF({with_shift}=1,({sy}-{xs}*{multiplier})/{ss},0)")


def tuned_formula(published: object, floor: object, multiplier: object, shift: object) -> str:
    """Empty text where the result is not above 0."""
    value = f"{floor}+{multiplier}*({published}-{floor})+{shift}"
    return f'IF({value}>0,{value},"")'


def floor_formula(key: str, inputs: Mapping[str, object]) -> Formula:
    """The property's floor: a number, or one of its inputs. It is 0 for a property with none."""
    floor = PROPERTIES[key].floor
    return Formula(str(inputs[floor] if isinstance(floor, str) else floor or 0))


class TunedFit:
    """The fit, in field units."""

    def __init__(self, choice: Choice, adjustment: Area) -> None:
        self.choice, self._published, figure = choice, choice.tuned.predicted, choice.workings.figure
        choice.workings.section("The fit")
        self.usable = figure("Samples with a published value", f"COUNT({self._published})")
        self.fitted = figure("There is a fit", f"{self.usable}>0")
        self.measured = figure("Its error is measured", f"{self.usable}>={MIN_TO_VALIDATE}")
        self.floor_name = choice.per_property("Floor", lambda key: str(PROPERTIES[key].floor or "").upper())
        wanted = f'{self.floor_name}="",{adjustment}<>"{MULTIPLIER_ALONE}"'
        self.may_shift = figure("A shift may be fitted", f"AND({self.measured},{wanted})")
        inputs = {key: {name: x.here for name, x in case.inputs.items()} for key, case in choice.cases.items()}
        floor = self._column("Floor", choice.chosen(lambda key: floor_formula(key, inputs[key]))).here
        m, p = choice.measured.here, self._published.here
        terms = {"x": f"(({p}-{floor})/{m})", "y": f"(({m}-{floor})/{m})", "s": f"(1/{m})"}
        products = {f"{a}*{b}": self._column(f"{a}*{b}", f"{terms[a]}*{terms[b]}") for a, b in map(tuple, _PRODUCTS)}
        sums = [figure(f"Sum of {name}", f"SUM({x})") for name, x in products.items()]
        self.multiplier, self.shift = _solve(sums, self.may_shift, figure)
        self.tuned = self._column("Tuned", tuned_formula(p, floor, self.multiplier, self.shift))
        held_out = tuned_formula(p, floor, *self._fit_to_others(products))
        self.held_out = self._column("Held out", f'IF({self.measured},{held_out},"")')
        self.low, self.high = self._interval()
        self.outliers = self._outliers()

    def _column(self, title: str, formula: object) -> Area:
        """In the rows that have a published value."""
        return self.choice.columns.add(title, f'IF({self._published.here}="","",{formula})')

    def _groups(self) -> Area:
        """The rows of one oil are held out together, as `pvt-xl fit` holds them, unless the oils are too few."""
        choice, row = self.choice, self.choice.lab.row

        def same_for_one_oil(index: int) -> str:
            column = choice.case_column(
                "The same for one oil", lambda key: choice.cases[key].inputs[PROPERTIES[key].same_oil_inputs[index]]
            )
            return f"({column}={column.here})"

        first = f"MATCH(1,{same_for_one_oil(0)}*{same_for_one_oil(-1)},0)+{FIRST_ROW}"
        oil = choice.columns.add("First row of the oil", f'IF({choice.measured.here}="","",{first})', array=True)
        self.oils = choice.workings.figure("Oils", f"SUMPRODUCT(--({oil}={row}))")
        return self._column("Held out with", f"IF({self.oils}>={MIN_TO_VALIDATE},{oil.here},{row.here})")

    def _fit_to_others(self, products: Mapping[str, Area]) -> tuple[str, str]:
        """For each row, the multiplier and the shift that the other groups give."""

        def put(title: str, formula: str) -> str:
            return self._column(f"{title}, of the others", formula).here

        group = self._groups()
        sums = [put(f"Sum of {name}", f'SUMIF({group},"<>"&{group.here},{x})') for name, x in products.items()]
        return _solve(sums, self.may_shift, put)

    def _interval(self) -> tuple[Area, Area]:
        """The factors of a conformal interval, by the rule of fitting/validation.py."""
        choice, figure, held_out = self.choice, self.choice.workings.figure, self.held_out.here
        misfit = choice.columns.add("Misfit", f'IF({held_out}="","",ABS(LN({choice.measured.here}/{held_out})))')
        rank = f"MIN({literal(INTERVAL_PERCENT / 100)}*({choice.count}+1),COUNT({misfit}))"
        quantile = f"PERCENTILE({misfit},({rank}-1)/MAX(1,COUNT({misfit})-1))"
        width = figure("Width of the interval", f'IF(COUNT({misfit})=0,"",{quantile})')
        return figure("Interval, low", or_blank(f"EXP(-{width})")), figure("Interval, high", or_blank(f"EXP({width})"))

    def _outliers(self) -> Area:
        """Their row numbers. They are found against the published values, because an outlier biases the fit."""
        choice, figure = self.choice, self.choice.workings.figure
        ratio = self._column("ln(measured/published)", or_blank(f"LN({choice.measured.here}/{self._published.here})"))
        middle = figure("Median of ln(measured/published)", f"IFERROR(MEDIAN({ratio}),0)")
        distance = self._column("Distance from the median", or_blank(f"ABS({ratio.here}-{middle})"))
        sigma = f"{MAD_TO_SIGMA}*IFERROR(MEDIAN({distance}),0)"
        limit = figure("Limit for an outlier", f"MAX({_MIN_OUTLIER_DISTANCE},{_OUTLIER_Z}*{sigma})")
        return self._column(
            "Row, if an outlier", f'IF(AND({self.measured},N({distance.here})>{limit}),{choice.lab.row.here},"")'
        )
