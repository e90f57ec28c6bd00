import pytest

from pvt_xl.spreadsheet.addin.xlam import ADDIN_NAME, write_xlam


@pytest.fixture(scope="session")
def addin(tmp_path_factory):
    write_xlam(path := tmp_path_factory.mktemp("addin") / ADDIN_NAME)
    return path


@pytest.fixture(scope="session")
def plain_addin(tmp_path_factory):
    write_xlam(path := tmp_path_factory.mktemp("plain") / ADDIN_NAME, plain=True)
    return path
