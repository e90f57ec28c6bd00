import subprocess

import pytest

from tests.support import libreoffice, needs
from tests.support.lab_files import HEADERS, oils, save_book


@pytest.fixture(scope="session")
def saved_by_libreoffice(tmp_path_factory):
    """The clean table under a title, one column in and on the second sheet, in each of the other formats."""
    folder = tmp_path_factory.mktemp("formats")
    rows = [["Study"], [], *([None, *row] for row in [HEADERS, *oils()])]
    book = save_book(folder, {"Notes": [["Read me"]], "Lab": rows})
    office = [needs.program("soffice", libreoffice.REMEDY), f"-env:UserInstallation={(folder / 'profile').as_uri()}"]
    kinds = ("xls", "ods", "xlsm")
    for kind in kinds:
        command = [*office, "--headless", "--convert-to", kind, "--outdir", folder, book]
        subprocess.run(command, check=True, capture_output=True, timeout=600)
    return {kind: book.with_suffix(f".{kind}") for kind in kinds}
