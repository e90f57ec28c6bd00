"""The invented field of the production template: four producers and two injectors, for half a year."""

from __future__ import annotations

import math
from collections.abc import Iterator
from datetime import date

from pvt_xl.spreadsheet.toolkit.calculation.functions import DAY_ZERO

WELL_NAMES = ("NAME", "UNITS", "T", "API", "GG", "RSB", "PB", "BOB", "SALINITY", "Note")
WELLS: tuple[tuple[str | float | None, ...], ...] = (
    ("Example P-1", "field", 200, 35, 0.75, 600, 2600, 1.34, 4, "Invented: a producer with a laboratory study"),
    ("Example P-2", "field", 204, 34, 0.76, 580, 2550, None, 4, "Invented"),
    ("Example P-3", "field", 196, 36, 0.74, 640, None, None, 4, "Invented: Pb is estimated"),
    ("Example P-4", "field", 210, 32, 0.78, 520, None, None, 4, "Invented"),
    ("Example WI-1", "field", 200, 35, 0.75, 600, 2600, None, 3.5, "Invented: the salinity is the injected water's"),
    ("Example GI-1", "field", 200, 35, 0.68, 600, 2600, None, 4, "Invented: the gas gravity is the injected gas's"),
)
_FIRST_DAY, _DAYS = (date(2025, 1, 1) - DAY_ZERO).days, 181


def daily_rows() -> Iterator[tuple[str | float | None, ...]]:
    """Date, well, pressure, the oil, gas and water produced, and the water and gas injected."""
    for day in range(_DAYS):
        p = round(2900 - 520 * math.sin(day / 95))
        for number, well in enumerate(WELLS[:4]):
            oil = round((1400 - 230 * number) * math.exp(-day / 700) * (1 + 0.02 * math.sin(day / 3 + number)))
            gor = (600, 580, 640, 520)[number] + 0.9 * max(2560 - p, 0)
            yield (
                _FIRST_DAY + day,
                well[0],
                p - 15 * number,
                oil,
                round(oil * gor / 1000),
                80 + day * (1 + number),
                None,
                None,
            )
        yield _FIRST_DAY + day, WELLS[4][0], p + 150, None, None, None, min(2600 + 28 * day, 6400), None
        yield _FIRST_DAY + day, WELLS[5][0], p + 100, None, None, None, None, 0 if day < 60 else 1100
