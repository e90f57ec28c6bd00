"""The measured data in ../shared/data/clean, which may not be redistributed."""

import csv
from functools import cache

import numpy as np

from tests.support import needs

TEXT = ("study", "test", "kind")


class Rows(dict):
    """Columns by name. A blank is NaN."""

    def where(self, mask):
        return Rows({key: column[mask] for key, column in self.items()})

    def first(self, key):
        known = self[key][np.isfinite(self[key])]
        return float(known[0]) if known.size else None


@cache
def measured(name):
    with needs.shared(f"data/clean/{name}.csv").open(encoding="utf-8") as file:
        header, *rows = csv.reader(file)
    columns = zip(header, zip(*rows, strict=True), strict=True)
    return Rows({key: np.array(x if key in TEXT else [float(cell or "nan") for cell in x]) for key, x in columns})


def studies():
    rows = measured("studies")
    return {name: rows.where(rows["study"] == name) for name in dict.fromkeys(rows["study"].tolist())}


def at_bubble_point(study, key):
    rows = study.where((study["test"] != "separator") & (np.abs(study["p"] / study["pb"] - 1) < 1e-3))
    return rows.first(key)


def described_oils():
    """Each study that has API and GG: its rows at reservoir temperature, and the keywords of `black_oil`."""
    for name, study in studies().items():
        rows = study.where((study["test"] != "separator") & (study["pb"] > 0))
        oil = {key: rows.first(key) for key in ("t", "api", "gg", "rsb", "pb")}
        if None not in oil.values():
            yield name, rows, oil | {"bob": at_bubble_point(rows, "bo"), "muob": at_bubble_point(rows, "muo")}


def mean_error(predicted, values):
    """In percent, over the values above 0. A prediction that failed counts as 100%."""
    known = values > 0
    return np.nan_to_num(100 * np.abs(predicted[known] / values[known] - 1), nan=100).mean() if known.any() else np.nan
