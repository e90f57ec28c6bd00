"""``pvt-xl install``, ``uninstall`` and ``doctor``."""

from __future__ import annotations

import typer

from pvt_xl.spreadsheet.addin.doctor import Verdict, examine, excel_obstacles
from pvt_xl.spreadsheet.addin.installation import install, uninstall


def install_command() -> None:
    """Install the Excel add-in for this Windows account, or upgrade it. Close Excel first."""
    installed = install()
    addin, self_test = installed.files[:2]
    print(f"Installed {addin}")
    print(f"Excel will calculate with {installed.launch.python}")
    if installed.on_path:
        print("The pvt-xl command works in any terminal that you open from now on.")
    for finding in excel_obstacles():
        print(f"{finding.verdict}, {finding.link}: {finding.detail}. Remedy: {finding.remedy}")
    print("Start Excel and type =PB_KAMARI(200,35,0.8,600) in a cell.")
    print("If your Excel uses a decimal comma, type =PB_KAMARI(200;35;0,8;600).")
    print(f"To check everything in Excel, open {self_test}")


def uninstall_command() -> None:
    """Remove the Excel add-in and everything else that the installer made. Close Excel first."""
    removed = uninstall()
    for path in removed:
        print(f"Removed {path}")
    print("The add-in is uninstalled. Your workbooks are untouched." if removed else "Nothing is installed.")


def doctor_command() -> None:
    """Check each link between Excel and Python, and name the remedy. Exit status 1 if one is broken."""
    findings = examine()
    width = max(len(finding.link) for finding in findings)
    for finding in findings:
        print(f"{finding.verdict:8} {finding.link:{width}}  {finding.detail}")
        if finding.remedy:
            print(f"{'':8} {'':{width}}  Remedy: {finding.remedy}")
    if any(finding.verdict is Verdict.FAIL for finding in findings):
        raise typer.Exit(1)
