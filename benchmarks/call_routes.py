"""The cost per row of single-cell calls, one range call, and LAMBDAs. Needs Wine and .ci/prepare-wine.

The add-in's calls go through the real xlwings DLL and COM server, started by the add-in's own VBA. They are timed by
the clock, because they span processes. The LAMBDAs run in ironcalc. Neither figure is Excel's.
"""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import xlsxwriter

import pvt_xl
from benchmarks.timing import best_times, report
from pvt_xl.spreadsheet.embed import embed
from pvt_xl.spreadsheet.embed.package import open_package
from pvt_xl.spreadsheet.lambdas.correlations import correlation_lambda
from tests.spreadsheet.addin.vba_host import Excel
from tests.spreadsheet.addin.wine import new_windows
from tests.support import lambda_engine
from tests.support.xlwings_shim import MODULE, OMITTED

ROWS, REPEATS, NAME = 1000, 5, "PB_KAMARI"
SAMPLES = np.random.default_rng(0).uniform((100, 20, 0.6, 100), (260, 45, 1.1, 1400), (ROWS, 4))
EXPECTED = pvt_xl.pb_kamari(*SAMPLES.T)


def com_seconds(windows):
    def call(inputs):
        return [MODULE, NAME, {"row": [*inputs, {"error": OMITTED}]}]

    routes = {
        "add-in, a call in each cell": [call(row) for row in SAMPLES.tolist()],
        "add-in, one range call": [call({"rows": column[:, None].tolist()} for column in SAMPLES.T)],
    }
    with windows.client() as client:
        status = Excel(windows.addin, client).call("PVT_STATUS")
        assert status.startswith("Ready"), status
        singles, [whole] = routes.values()
        np.testing.assert_allclose([client.invoke("CallUDF", single) for single in singles], EXPECTED)
        np.testing.assert_allclose(np.ravel(client.invoke("CallUDF", whole)["rows"]), EXPECTED)
        rounds = [[client.seconds_for("CallUDF", calls) for calls in routes.values()] for _ in range(REPEATS)]
    return dict(zip(routes, np.min(rounds, axis=0), strict=True))


def lambda_model(folder, formulas):
    plain, patched = Path(tempfile.mkdtemp(dir=folder), "plain.xlsx"), Path(tempfile.mkdtemp(dir=folder), "book.xlsx")
    with xlsxwriter.Workbook(plain) as book:
        sheet = book.add_worksheet()
        for row, sample in enumerate(SAMPLES.tolist()):
            sheet.write_row(row, 0, sample)
        result_column = SAMPLES.shape[1]
        for row, formula in enumerate(formulas):
            sheet.write_dynamic_array_formula(row, result_column, row, result_column, formula)
    with open_package(plain) as package:
        embed(package, patched, [correlation_lambda(pvt_xl.pb_kamari)])
    model = lambda_engine.load(patched)
    np.testing.assert_allclose([model.get_cell_value(0, row + 1, result_column + 1) for row in range(ROWS)], EXPECTED)
    return model


def lambda_seconds():
    routes = {
        "LAMBDA, a call in each cell": [f"={NAME}(A{row},B{row},C{row},D{row})" for row in range(1, ROWS + 1)],
        "LAMBDA, one range call": [f"={NAME}({','.join(f'{column}1:{column}{ROWS}' for column in 'ABCD')})"],
    }
    with tempfile.TemporaryDirectory() as folder:
        models = {route: lambda_model(folder, formulas) for route, formulas in routes.items()}
    return best_times({route: model.evaluate for route, model in models.items()}, REPEATS, time.perf_counter)


def compare(windows):
    seconds = com_seconds(windows) | lambda_seconds()
    singles, one_range, *_ = seconds.values()
    print(f"{NAME} on {ROWS:,} rows")
    for route, spent in seconds.items():
        print(f"  {route:28} {spent / ROWS * 1e6:8.1f} microseconds a row, {spent / singles:.4f} of the first")
    return report(f"{ROWS:,} single calls over one range call, through COM", singles / one_range, at_least=30)


def main():
    with new_windows() as windows:
        windows.install_python()
        installed = windows.double_click(online=True)
        assert installed.status == 0, installed.out
        return compare(windows)


if __name__ == "__main__":
    sys.exit(not main())
