"""The values that real reservoir fluids have, in field units. Outside them a number is possible but suspect."""

from __future__ import annotations

from typing import Any

from pvt_xl.core.quantities import QUANTITIES

# Deliberately wider than the fitted ranges in the catalogue, so that an unusual oil is not called an error.
_BY_DIMENSION = {
    "temperature": (25, 450),
    "pressure": (10, 25_000),
    "gas-oil ratio": (0, 8000),
    "volume factor": (0.95, 5),
    "oil gravity": (4, 75),
    "gas gravity": (0.5, 3.6),
    "density": (20, 70),
    "viscosity": (0.03, 1e8),
    "compressibility": (5e-7, 5e-3),
}
_BY_QUANTITY = {
    "pb": (14, 15_000),
    "tsep": (-10, 350),
    "psep": (10, 3000),
    "rhog": (0.01, 40),
    "rhow": (50, 85),
    "mug": (0.005, 0.2),
    "z": (0.2, 2.5),
    "tpr": (0.7, 4),
    "ppr": (0, 40),
    "tpc": (300, 900),
    "bg": (0.001, 2),
    "salinity": (0, 40),
    "y_co2": (0, 1),
    "y_h2s": (0, 1),
}
PLAUSIBLE: dict[str, tuple[float, float]] = {
    key: _BY_QUANTITY.get(key) or _BY_DIMENSION.get(quantity.dimension, (quantity.lowest, quantity.highest))
    for key, quantity in QUANTITIES.items()
}


def plausible(key: str, values: Any) -> Any:
    """True, element by element, for a value that a real fluid could have."""
    low, high = PLAUSIBLE[key]
    return (values >= low) & (values <= high)
