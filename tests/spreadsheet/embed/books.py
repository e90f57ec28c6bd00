"""Users' workbooks to embed into, and what to read back from the copies."""

import zipfile
from xml.etree import ElementTree

import xlsxwriter

WORKBOOK, SHEET, TYPES = "xl/workbook.xml", "xl/worksheets/sheet1.xml", "[Content_Types].xml"
RELATIONS = "xl/_rels/workbook.xml.rels"
MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
ADD_IN = r"file:///C:\Users\ann\AppData\Roaming\Microsoft\Excel\XLSTART\pvt_xl.xlam"


def parts(path):
    with zipfile.ZipFile(path) as package:
        return {name: package.read(name) for name in package.namelist()}


def save(path, contents):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as package:
        for name, content in contents.items():
            package.writestr(name, content)
    return path


def alter(path, part, old, new):
    contents = parts(path)
    assert old.encode() in contents[part]
    return save(path, contents | {part: contents[part].replace(old.encode(), new.encode(), 1)})


def changed_parts(before, after):
    old, new = parts(before), parts(after)
    return {name for name in old | new if old.get(name) != new.get(name)}


def names(path):
    """The formula of each name that belongs to the whole workbook."""
    found = ElementTree.fromstring(parts(path)[WORKBOOK]).iterfind(".//{*}definedName")
    return {x.get("name"): x.text for x in found if x.get("localSheetId") is None}


def formulas(path, part=SHEET):
    return [x.text for x in ElementTree.fromstring(parts(path)[part]).iterfind(".//{*}f")]


def write_book(path, cells=(), prepare=None):
    """A sheet "Wells" with T, API, GG and Rs in row 1, a chart, a note, and the formulas `cells` from F1 down."""
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet("Wells")
        sheet.write_row("A1", [120, 37.9, 0.804, 769])
        for row, formula in enumerate(cells):
            sheet.write_formula(row, 5, f"={formula}", None, "#NAME?")
        chart = book.add_chart({"type": "column"})
        chart.add_series({"values": "=Wells!$A$1:$D$1"})
        sheet.insert_chart("H2", chart)
        sheet.write_comment("A1", "From the well test")
        if prepare:
            prepare(book, sheet)
    return path


def add_part(path, part, kind, content, identifier):
    save(path, parts(path) | {f"xl/{part}": content})
    content_type = f"application/vnd.openxmlformats-officedocument.spreadsheetml.{kind}+xml"
    alter(path, TYPES, "</Types>", f'<Override PartName="/xl/{part}" ContentType="{content_type}"/></Types>')
    relation = f'<Relationship Id="{identifier}" Type="{OFFICE}/{kind}" Target="{part}"/>'
    return alter(path, RELATIONS, "</Relationships>", relation + "</Relationships>")


def link(path, *targets):
    """Give the workbook the external links [1], [2]..., as Excel saves them."""
    for number, target in enumerate(targets, 1):
        content = f'<externalLink xmlns="{MAIN}"><externalBook xmlns:r="{OFFICE}" r:id="rId1"/></externalLink>'
        add_part(path, f"externalLinks/externalLink{number}.xml", "externalLink", content, f"link{number}")
        listing = (
            '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
            f'<Relationship Id="rId1" Type="{OFFICE}/externalLinkPath" Target="{target}" TargetMode="External"/>'
            "</Relationships>"
        )
        save(path, parts(path) | {f"xl/externalLinks/_rels/externalLink{number}.xml.rels": listing})
    references = "".join(f'<externalReference r:id="link{number}"/>' for number, _ in enumerate(targets, 1))
    return alter(path, WORKBOOK, "</sheets>", f"</sheets><externalReferences>{references}</externalReferences>")
