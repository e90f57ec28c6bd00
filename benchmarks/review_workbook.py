"""The review workbook: how its build time grows with the samples, and how often the addin edition calls Python."""

import sys
import tempfile
from functools import partial
from pathlib import Path

from benchmarks.timing import best_times, report
from pvt_xl.analysis.review import review_samples
from pvt_xl.correlations import catalogue
from pvt_xl.lab.samples import Samples
from pvt_xl.spreadsheet.toolkit.book import Edition
from pvt_xl.spreadsheet.workbooks.review import write_review
from tests.support import calc_extension
from tests.support.review_book import oils

FEW, MANY = 100, 1000


def build(count, edition, folder):
    write_review(review_samples(Samples.from_columns(oils(count))), folder / f"{edition}-{count}.xlsx", edition)


def main():
    held = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for edition in Edition:
            times = best_times({count: partial(build, count, edition, folder) for count in (FEW, MANY)}, repeats=2)
            print(f"{edition}: {times[FEW]:.1f} s for {FEW} samples, {times[MANY]:.1f} s for {MANY:,}")
            held.append(report(f"{edition}: {MANY:,} samples over {FEW}", times[MANY] / times[FEW], at_most=12))
        ranked = {x.name for x in catalogue() if x.ranked}
        for count in (FEW, MANY):
            calls = calc_extension.count_calls(folder / f"{Edition.ADDIN}-{count}.xlsx")
            print(f"{count:,} samples: {calls.total()} calls, to {len(calls)} of {len(ranked)} correlations")
            held.append(set(calls) == ranked)
            held.append(report(f"{count:,} samples: most calls to one correlation", max(calls.values()), at_most=1))
    return all(held)


if __name__ == "__main__":
    sys.exit(0 if main() else 1)
