from types import SimpleNamespace

import pytest

from pvt_xl.cli import run


@pytest.fixture
def cli(capsys, tmp_path, monkeypatch):
    """Run `pvt-xl` with these arguments, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def invoke(*arguments):
        capsys.readouterr()
        status = run([str(argument) for argument in arguments])
        captured = capsys.readouterr()
        return SimpleNamespace(status=status, out=captured.out, err=captured.err)

    return invoke
