"""Black-oil PVT correlations. Every worksheet function is here in lower case, with `review`, `fit` and `black_oil`.

>>> import pvt_xl
>>> round(pvt_xl.pb_kamari(t=200, api=35, gg=0.8, rs=600))
2362
"""

from __future__ import annotations

import importlib
from typing import Any

from pvt_xl.correlations import catalogue as _catalogue

__version__ = "0.2.0"

# Loaded on first use, because Excel waits for this import.
_ON_DEMAND = {
    "review": "pvt_xl.analysis.review",
    "fit": "pvt_xl.fitting",
    "load_model": "pvt_xl.fitting",
    "black_oil": "pvt_xl.fluid",
    "estimate": "pvt_xl.fluid.estimate",
}
_FUNCTIONS = {correlation.name.lower(): correlation for correlation in _catalogue()}

globals().update(_FUNCTIONS)
__all__ = sorted([*_ON_DEMAND, *_FUNCTIONS])


def __getattr__(name: str) -> Any:
    if name in _ON_DEMAND:
        return getattr(importlib.import_module(_ON_DEMAND[name]), name)
    if name == "fluid":
        return importlib.import_module("pvt_xl.fluid")
    raise AttributeError(f"module 'pvt_xl' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
