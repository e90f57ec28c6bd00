"""What a match found: how the data were read, the checks, the bad points and the errors."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any

import numpy as np

from pvt_xl.analysis.ranking import FAILURE_PERCENT
from pvt_xl.analysis.statistics import relative_error
from pvt_xl.core.evaluation import Floats
from pvt_xl.core.messages import Place, column_letter
from pvt_xl.fluid.fluid import Fluid
from pvt_xl.matching.consistency import Finding
from pvt_xl.matching.points import Points


@dataclass(frozen=True)
class CurveErrors:
    """Mean sizes of error in percent, of the default fluid and of the matched one. A field's are held out."""

    curve: str
    count: int
    before: float
    after: float
    remark: str = ""


@dataclass(frozen=True, eq=False, repr=False)
class MatchResults:
    verdict: str
    reading: tuple[str, ...]
    errors: tuple[CurveErrors, ...]
    unmatched: Fluid
    """The default fluid through the same values at the bubble point."""
    checks: tuple[Finding, ...] = ()
    bad_points: Mapping[Place, str] = field(default_factory=dict)
    points: Mapping[str, Points] = field(default_factory=dict)
    """On the separator basis, in field units."""
    is_field: bool = False
    needs_attention: bool = False
    """Whether a check failed, a point is bad or a curve fits poorly."""

    def __repr__(self) -> str:
        return f"<MatchResults: {self.verdict}>"

    def to_dict(self) -> dict[str, Any]:
        return {
            "kind": "field" if self.is_field else "study",
            "verdict": self.verdict,
            "errors": [asdict(x) for x in self.errors],
            "checks": [{"check": x.check, "passed": x.passed, "text": x.text} for x in self.checks],
            "bad_points": [
                {
                    "file": x.file,
                    "sheet": x.sheet,
                    "row": x.row,
                    "column": None if x.column is None else column_letter(x.column),
                    "text": text,
                }
                for x, text in self.bad_points.items()
            ],
            "reading": list(self.reading),
        }


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class MatchedFluid(Fluid):
    """A fluid with the `results` of its match. A fluid file keeps the warnings, but not the results."""

    results: MatchResults


def mean_error(measured: Floats, predicted: Floats) -> float:
    """The mean size of the error in percent. No result counts as 100%."""
    return float(np.nan_to_num(np.abs(relative_error(measured, predicted)), nan=FAILURE_PERCENT).mean())
