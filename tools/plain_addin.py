"""Write the committed plain add-in and its self-test: python -m tools.plain_addin"""

from pathlib import Path

from pvt_xl.spreadsheet.addin import PLAIN_FOLDER, write_addin_files

if __name__ == "__main__":
    (folder := Path(__file__).parents[1] / "install" / PLAIN_FOLDER).mkdir(exist_ok=True)
    print(*write_addin_files(folder, force=True, plain=True), sep="\n")
