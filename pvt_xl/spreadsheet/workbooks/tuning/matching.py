"""The multiplier and the shift as formulas, and each sample as the others would have predicted it.

With m measured, p published and f the floor (1 for Bo, MUOB for MUO, else 0), the tuned value is f + a*(p - f) + b.
Its relative error is y - a*x - b*s, where x = (p - f)/m, y = (m - f)/m and s = 1/m. Least squares needs five sums of
their products, and the fit without some samples needs only the same sums without them.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from pvt_xl.core.evaluation import Floats
from pvt_xl.core.properties import PROPERTIES
from pvt_xl.fitting.model import INTERVAL_PERCENT
from pvt_xl.fitting.training import MIN_TO_VALIDATE
from pvt_xl.spreadsheet.formula import text_literal
from pvt_xl.spreadsheet.workbooks.lab_sheets.cases import CaseColumns
from pvt_xl.spreadsheet.workbooks.lab_sheets.working import FIRST_ROW, Figure, Series, joined, literal
from pvt_xl.spreadsheet.workbooks.tuning.choice import Choice

BOTH, MULTIPLIER_ALONE = "multiplier and shift", "multiplier alone"
FLOORS = {"bo": "1", "muo": "muob"}
"""What a property tends to, as a number or an input. Only the excess over it is multiplied, and there is no shift."""
LEAST_SPREAD = 0.05
"""Published values that spread by less than this part of their size cannot tell a shift from a multiplier."""
_PRODUCTS = ("xx", "xs", "ss", "xy", "sy")
# A sample is far out beyond this many robust deviations of ln(measured/published), and never within 10%.
_FAR, _MAD_TO_SIGMA, _NEVER_FAR = 4, 1.4826, 0.1

_Term = tuple[str, Any]
"""A reference, and the value or the values behind it."""


def _solve(sums: Mapping[str, _Term], may_shift: Figure, put: Callable[[str, str, Any], _Term]) -> tuple[_Term, _Term]:
    """The multiplier and the shift. A line that would not rise gives way to the multiplier alone."""
    xx, xs, ss, xy, sy = (sums[name][0] for name in _PRODUCTS)
    v = {name: np.asarray(values, dtype=np.float64) for name, (_, values) in sums.items()}
    spread, rise = v["xx"] * v["ss"] - v["xs"] ** 2, v["xy"] * v["ss"] - v["xs"] * v["sy"]
    spread_text, rise_text = f"({xx}*{ss}-{xs}^2)", f"({xy}*{ss}-{xs}*{sy})"
    shifted = may_shift.value & (spread > LEAST_SPREAD**2 * v["xx"] * v["ss"]) & (rise > 0)
    test = f"1*AND({may_shift},{spread_text}>{literal(LEAST_SPREAD)}^2*{xx}*{ss},{rise_text}>0)"
    with_shift, _ = put("With a shift", test, 1.0 * shifted)
    multiplier = put(
        "Multiplier",
        f"IF({with_shift}=1,{rise_text}/{spread_text},IF({xy}>0,{xy}/{xx},1))",
        np.where(shifted, rise / spread, np.where(v["xy"] > 0, v["xy"] / v["xx"], 1)),
    )
    shift = np.where(shifted, (v["sy"] - v["xs"] * multiplier[1]) / v["ss"], 0)
    return multiplier, put("Shift", f"IF({with_shift}=1,({sy}-{xs}*{multiplier[0]})/{ss},0)", shift)


def tuned_formula(published: object, floor: object, multiplier: object, shift: object) -> str:
    """Empty text where the result is not above 0."""
    value = f"{floor}+{multiplier}*({published}-{floor})+{shift}"
    return f'IF({value}>0,{value},"")'


class Matching:
    """In field units. Cached values are those of a property with no floor, and of enough samples to hold some out."""

    def __init__(self, choice: Choice, adjustment: Figure) -> None:
        self.choice, self._ledger, self._columns = choice, choice.ledger, choice.columns
        ledger, published = choice.ledger, choice.chosen.predicted
        self._usable = np.isfinite(published.values)
        ledger.section("The fit")
        self.usable = ledger.figure("Samples with a published value", f"COUNT({published})", int(self._usable.sum()))
        self.fitted = ledger.figure("There is a fit", f"{self.usable}>0", self.usable.value > 0)
        enough = self.usable.value >= MIN_TO_VALIDATE
        self.measured = ledger.figure("Its error is measured", f"{self.usable}>={MIN_TO_VALIDATE}", enough)
        self.floor_name = choice.per_property("Floor", lambda key: joined(FLOORS.get(key, "").upper()))
        wanted = f'{self.floor_name}="",{adjustment}<>{text_literal(MULTIPLIER_ALONE)}'
        self.may_shift = ledger.figure("A shift may be fitted", f"AND({self.measured},{wanted})", enough)
        floors = (
            case.inputs[x].here if (x := FLOORS.get(key, "0")).isalpha() else x for key, case in choice.cases.items()
        )
        self._floor = self._column("Floor", f"CHOOSE({choice.number},{','.join(floors)})", 0.0)
        products = self._products()
        self.multiplier, self.shift = self._whole_fit(products)
        self.tuned = self._tuned(
            "Tuned", (str(self.multiplier), self.multiplier.value), (str(self.shift), self.shift.value)
        )
        self.held_out = self._held_out(products)
        self.low, self.high = self._interval()
        self.far_out = self._far_out()

    def _column(self, title: str, formula: str, values: Any) -> Series:
        """In the rows that have a published value."""
        guarded = f'IF({self.choice.chosen.predicted.here}="","",{formula})'
        return self._columns.add(title, guarded, np.where(self._usable, values, np.nan))

    def _products(self) -> dict[str, Series]:
        m, p, f = self.choice.measured, self.choice.chosen.predicted, self._floor
        terms = {
            "x": (f"(({p.here}-{f.here})/{m.here})", (p.values - f.values) / m.values),
            "y": (f"(({m.here}-{f.here})/{m.here})", (m.values - f.values) / m.values),
            "s": (f"(1/{m.here})", 1 / m.values),
        }
        pairs = {name: (terms[name[0]], terms[name[1]]) for name in _PRODUCTS}
        return {name: self._column("*".join(name), f"{a[0]}*{b[0]}", a[1] * b[1]) for name, (a, b) in pairs.items()}

    def _whole_fit(self, products: Mapping[str, Series]) -> tuple[Figure, Figure]:
        figures = {}

        def put(label: str, formula: str, value: Any) -> _Term:
            figures[label] = self._ledger.figure(label, formula, float(value))
            return str(figures[label]), float(value)

        sums = {name: put(f"Sum of {'*'.join(name)}", f"SUM({x})", np.nansum(x.values)) for name, x in products.items()}
        _solve(sums, self.may_shift, put)
        return figures["Multiplier"], figures["Shift"]

    def _tuned(self, title: str, multiplier: _Term, shift: _Term, when: Figure | None = None) -> Series:
        published, floor = self.choice.chosen.predicted, self._floor
        values = floor.values + multiplier[1] * (published.values - floor.values) + shift[1]
        formula = tuned_formula(published.here, floor.here, multiplier[0], shift[0])
        return self._column(
            title, f'IF({when},{formula},"")' if when else formula, np.where(values > 0, values, np.nan)
        )

    def _groups(self) -> Series:
        """The rows of one oil are held out together, as `pvt-xl fit` holds them, unless the oils are too few."""
        choice, ledger, row = self.choice, self._ledger, self.choice.lab.row

        def trait(index: int) -> Callable[[str, CaseColumns], Series]:
            return lambda key, case: case.inputs[PROPERTIES[key].same_oil_inputs[index]]

        traits = [choice.case_column(f"The same for one oil, {x}", trait(i)) for x, i in (("first", 0), ("last", -1))]
        alike = np.all([x.values[:, None] == x.values for x in traits], axis=0)
        first = f"MATCH(1,{'*'.join(f'({x}={x.here})' for x in traits)},0)+{FIRST_ROW}"
        oil = self._columns.add(
            "First row of the oil",
            f'IF({choice.measured.here}="","",{first})',
            np.where(alike.any(axis=1), alike.argmax(axis=1) + FIRST_ROW + 1, np.nan),
            array=True,
        )
        self.oils = ledger.figure("Oils", f"SUMPRODUCT(--({oil}={row}))", int(np.sum(oil.values == row.values)))
        by_oil = self.oils.value >= MIN_TO_VALIDATE
        formula = f"IF({self.oils}>={MIN_TO_VALIDATE},{oil.here},{row.here})"
        return self._column("Held out with", formula, oil.values if by_oil else row.values)

    def _held_out(self, products: Mapping[str, Series]) -> Series:
        group = self._groups()
        others = group.values[:, None] != group.values

        def put(title: str, formula: str, values: Floats) -> _Term:
            column = self._column(f"{title}, of the others", formula, values)
            return column.here, column.values

        sums = {
            name: put(
                f"Sum of {'*'.join(name)}", f'SUMIF({group},"<>"&{group.here},{x})', np.nansum(others * x.values, 1)
            )
            for name, x in products.items()
        }
        return self._tuned("Held out", *_solve(sums, self.may_shift, put), when=self.measured)

    def _interval(self) -> tuple[Figure, Figure]:
        """The factors of a conformal interval, by the rule of fitting/validation.py."""
        ledger, measured, held_out = self._ledger, self.choice.measured, self.held_out
        formula = f'IF({held_out.here}="","",ABS(LN({measured.here}/{held_out.here})))'
        misfit = self._columns.add("Misfit", formula, np.abs(np.log(measured.values / held_out.values)))
        sizes = np.sort(misfit.values[np.isfinite(misfit.values)])
        share, count = INTERVAL_PERCENT / 100, self.choice.count
        rank = f"MIN({literal(share)}*({count}+1),COUNT({misfit}))"
        width = ledger.figure(
            "Width of the interval",
            f'IF(COUNT({misfit})=0,"",PERCENTILE({misfit},({rank}-1)/MAX(1,COUNT({misfit})-1)))',
            float(np.interp(share * (count.value + 1), np.arange(len(sizes)) + 1, sizes)),
        )
        low = ledger.figure("Interval, low", f'IFERROR(EXP(-{width}),"")', np.exp(-width.value))
        return low, ledger.figure("Interval, high", f'IFERROR(EXP({width}),"")', np.exp(width.value))

    def _far_out(self) -> Series:
        """Judged against the published values, because a bad row drags the fit towards itself."""
        ledger, m, p = self._ledger, self.choice.measured, self.choice.chosen.predicted
        ratio = self._column(
            "ln(measured/published)", f'IFERROR(LN({m.here}/{p.here}),"")', np.log(m.values / p.values)
        )
        middle = ledger.figure(
            "Median of ln(measured/published)", f"IFERROR(MEDIAN({ratio}),0)", np.nanmedian(ratio.values)
        )
        distance = self._column(
            "Distance from the median", f'IFERROR(ABS({ratio.here}-{middle}),"")', np.abs(ratio.values - middle.value)
        )
        limit = ledger.figure(
            "Far out beyond",
            f"MAX({_NEVER_FAR},{_FAR}*{_MAD_TO_SIGMA}*IFERROR(MEDIAN({distance}),0))",
            max(_NEVER_FAR, _FAR * _MAD_TO_SIGMA * np.nanmedian(distance.values)),
        )
        formula = f'IF(AND({self.measured},N({distance.here})>{limit}),{self.choice.lab.row.here},"")'
        return self._column(
            "Row, if far out", formula, np.where(distance.values > limit.value, self.choice.lab.row.values, np.nan)
        )
