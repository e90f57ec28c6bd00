"""Record a release for the compatibility tests: python -m tests.compatibility.record

It writes a new folder, release_X_Y_Z, with the interface and files that the release saved. Never edit such a folder.
"""

import json
import tempfile
from pathlib import Path

import xlsxwriter

import pvt_xl
from tests.compatibility.interface import LAB_FILE, OBSERVERS, OIL, command_output

MODELS = {"pb-scale": ("pb", "scale"), "bo-regression": ("bo", "regression")}


def write_embedded_workbook(folder):
    with tempfile.TemporaryDirectory() as scratch:
        with xlsxwriter.Workbook(plain := Path(scratch, "wells.xlsx")) as book:
            sheet = book.add_worksheet("Wells")
            sheet.write_row("A1", list(OIL.values()))
            sheet.write_row("A2", ["=PB_STANDING(A1,B1,C1,D1)", "=PB_SAVED(A1,B1,C1,D1)"])
        command_output("embed", plain, "--model", folder / "pb-scale.json", "-o", folder / "embedded.xlsx")


def record(folder):
    folder.mkdir()
    predictions = {}
    for name, (quantity, method) in MODELS.items():
        model = pvt_xl.fit(LAB_FILE, quantity, method=method, steps=1, name="saved")
        model.save(folder / f"{name}.json")
        predictions[name] = {
            "value": model(**OIL),
            "interval": list(model.interval(**OIL)),
            "held_out_aapre": model.held_out.aapre,
            "warnings": list(model.warnings),
        }
    write_embedded_workbook(folder)
    command_output("review", LAB_FILE, "--edition", "addin", "-o", folder / "review.xlsx")
    interface = {observe.__name__: observe() for observe in OBSERVERS} | {"predictions": predictions}
    (folder / "interface.json").write_text(json.dumps(interface, indent=1) + "\n", encoding="utf-8", newline="\n")


if __name__ == "__main__":
    record(Path(__file__).with_name(f"release_{pvt_xl.__version__.replace('.', '_')}"))
