"""The VBA renderer: equations, checks and fluid steps as modules, with the tables that the hand-written VBA reads.

The code keeps to the part of VBA on which Excel, LibreOffice and pyOpenVBA agree; see docs/development.md.
"""

from __future__ import annotations

from pvt_xl.spreadsheet.vba import correlations, fluid, reference
from pvt_xl.spreadsheet.vba.syntax import Records, module, record_modules


def generated_modules(more_records: Records) -> dict[str, str]:
    """The source of each module, by name."""
    constants = correlations.constants() | fluid.constants()
    return {
        "PvtConstants": module(f"Public Const {name} As {declared}" for name, declared in constants.items()),
        **correlations.equation_modules(),
        **fluid.step_modules(),
        **record_modules(correlations.records() | fluid.records() | reference.records() | more_records),
    }
