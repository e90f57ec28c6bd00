"""The installer's choice of Python, for the kinds that Wine does not have."""

import runpy
import sys
import sysconfig

import pytest

from tests.support.needs import ROOT


@pytest.mark.parametrize(
    ("platform", "changed", "words"),
    [
        ("win-arm64", {}, "ARM64"),
        ("win32", {"maxsize": 2**31 - 1}, "32-bit"),
        ("win-amd64", {"base_prefix": r"C:\Program Files\WindowsApps\Python"}, "Microsoft Store"),
    ],
)
def test_a_python_that_cannot_serve_excel_is_passed_over(monkeypatch, platform, changed, words):
    objection = runpy.run_path(str(ROOT / "install" / "setup_addin.py"))["objection"]
    monkeypatch.setattr(sysconfig, "get_platform", lambda: "win-amd64")
    assert objection() == ""
    monkeypatch.setattr(sysconfig, "get_platform", lambda: platform)
    for name, value in changed.items():
        monkeypatch.setattr(sys, name, value)
    assert words in objection()


def test_a_python_that_the_offline_wheels_do_not_fit_is_passed_over(tmp_path):
    script = runpy.run_path(str(ROOT / "install" / "setup_addin.py"))
    (tmp_path / "rich-13.0-py3-none-any.whl").touch()
    assert script["wheel_objection"](tmp_path) == ""
    (tmp_path / "numpy-2.0-cp399-cp399-win_amd64.whl").touch()
    assert "are for 3.99" in script["wheel_objection"](tmp_path)
