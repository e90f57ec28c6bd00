"""Native charts in one style. Series read cells that hold NA() for gaps: one "" makes Excel plot against 1, 2, 3."""

from __future__ import annotations

from typing import Any

from pvt_xl.spreadsheet.toolkit.area import Area
from pvt_xl.spreadsheet.toolkit.book import INK, MUTED, RULE, Sheet

Caption = str | Area
"""Fixed text, or a cell whose text follows the data."""


def _font(size: int, colour: str = INK, *, bold: bool = False) -> dict[str, Any]:
    return {"name": "Calibri", "size": size, "color": colour, "bold": bold}


def _cells(area: Area) -> list[Any]:
    return [area.sheet, *area.bounds]


def _caption(caption: Caption) -> Any:
    return [caption.sheet, caption.row, caption.column] if isinstance(caption, Area) else caption


def _axis(title: Caption, options: dict[str, Any] | None, *, grid: bool) -> dict[str, Any]:
    return {
        "name": _caption(title),
        "name_font": _font(9, MUTED),
        "num_font": _font(9, MUTED),
        "num_format": "General",
        "line": {"color": MUTED, "width": 0.75},
        "major_gridlines": {"visible": grid, "line": {"color": RULE, "width": 0.5}},
        "label_position": "low",
    } | (options or {})


class Chart:
    """`kind` is "scatter", "column" or "bar". `x` and `y` are XlsxWriter axis options; a bar chart's x is upright."""

    def __init__(
        self,
        sheet: Sheet,
        kind: str,
        title: Caption,
        x_title: Caption,
        y_title: Caption,
        *,
        legend: bool = False,
        x: dict[str, Any] | None = None,
        y: dict[str, Any] | None = None,
    ) -> None:
        self.sheet = sheet
        self.native = sheet.book.workbook.add_chart({"type": kind})
        self.native.set_title({"name": _caption(title), "name_font": _font(11, bold=True)})
        across, upright = _axis(x_title, x, grid=kind == "scatter"), _axis(y_title, y, grid=True)
        # XlsxWriter calls a bar chart's category axis y.
        self.native.set_x_axis(upright if kind == "bar" else across)
        self.native.set_y_axis(across if kind == "bar" else upright)
        self.native.set_legend({"position": "bottom", "font": _font(9)} if legend else {"none": True})
        self.native.set_chartarea({"border": {"color": RULE}})
        self.native.show_hidden_data()

    def _add(self, name: Caption, x: Area, y: Area, look: dict[str, Any]) -> None:
        self.native.add_series({"name": _caption(name), "categories": _cells(x), "values": _cells(y)} | look)

    def points(self, name: Caption, x: Area, y: Area, colour: str, shape: str = "circle", size: int = 5) -> None:
        marker = {"type": shape, "size": size, "fill": {"color": colour}, "border": {"color": colour}}
        self._add(name, x, y, {"marker": marker, "line": {"none": True}})

    def line(self, name: Caption, x: Area, y: Area, colour: str, dash: str = "solid", width: float = 1.75) -> None:
        self._add(
            name, x, y, {"marker": {"type": "none"}, "line": {"color": colour, "width": width, "dash_type": dash}}
        )

    def bars(self, name: Caption, labels: Area, values: Area, colour: str, gap: int = 40) -> None:
        self._add(name, labels, values, {"fill": {"color": colour}, "gap": gap})

    def place(self, corner: Area, width: int, height: int, description: str, left: int = 0, top: int = 0) -> None:
        """Sizes and offsets are in pixels. `description` is the text for screen readers."""
        self.native.set_size({"width": width, "height": height})
        options = {"x_offset": left, "y_offset": top, "description": description, "object_position": 2}
        self.sheet.worksheet.insert_chart(corner.row, corner.column, self.native, options)
