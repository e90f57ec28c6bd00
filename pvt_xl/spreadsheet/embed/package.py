"""A user's workbook as a zip of parts: opening it or saying why not, and copying it with a few parts changed."""

from __future__ import annotations

import copy
import lzma
import posixpath
import re
import shutil
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import unquote
from xml.parsers import expat

from pvt_xl.core.errors import InputError
from pvt_xl.spreadsheet.embed.markup import Document, Element, strict_parser

UNPACKED_LIMIT = 2 * 2**30
"""Bytes in all. Sheets are streamed, so this bounds the time; a million rows of 40 numbers fit."""
HELD_LIMIT = 32 * 2**20
"""Bytes of any part, or any one row, that has to be in memory at once."""
_CHUNK = 2**20
_CONTENT_TYPES = "[Content_Types].xml"
_SUFFIXES = {
    "spreadsheetml.sheet.main+xml": ".xlsx",
    "spreadsheetml.template.main+xml": ".xltx",
    "ms-excel.sheet.macroenabled.main+xml": ".xlsm",
    "ms-excel.template.macroenabled.main+xml": ".xltm",
    "ms-excel.addin.macroenabled.main+xml": ".xlam",
}
_SAVE_AS = "open it in Excel and save it as .xlsx, or as .xlsm if it has macros"
_REPAIR = "open it in Excel, let Excel repair it, and save it again"
_OLE_SIGNATURE = bytes.fromhex("d0cf11e0a1b11ae1")
_LIST_ENTRY = b"PK\x01\x02"
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, NotImplementedError, OSError, UnicodeError)
_LAST_ROW_END = re.compile(rb".*</(?:[\w.-]+:)?row>", re.DOTALL)


@dataclass(frozen=True)
class Relationship:
    """`kind` is the last word of its type. `target` is a part's name, or the address of something outside."""

    owner: str
    kind: str
    target: str
    element: Element


def _listing_of(part: str) -> str:
    folder, name = posixpath.split(part)
    return posixpath.join(folder, "_rels", f"{name}.rels")


class Package:
    """Parts are named in any letter case, as the format allows."""

    def __init__(self, path: Path, archive: zipfile.ZipFile) -> None:
        self.path = path
        self._archive = archive
        self._entries = {_key(entry.filename): entry for entry in archive.infolist()}
        self._documents: dict[str, Document] = {}
        self._rewrites: dict[str, Callable[[bytes], bytes]] = {}
        self._dropped: set[str] = set()
        self._check_archive()
        self.workbook_part, self.suffix = self._main_part()

    def __contains__(self, part: str) -> bool:
        return _key(part) in self._entries

    def damaged(self, detail: str) -> InputError:
        return InputError(f"{self.path} is damaged ({detail})", f"{_REPAIR}")

    def _check_archive(self) -> None:
        entries = self._archive.infolist()
        if any(entry.flag_bits & 1 for entry in entries):
            raise InputError(f"{self.path} is a zip archive with a password", "unpack it and give the workbook itself")
        if (size := sum(entry.file_size for entry in entries)) > UNPACKED_LIMIT:
            raise InputError(
                f"{self.path} unpacks to {size / 2**30:.1f} GB, and the limit is {UNPACKED_LIMIT / 2**30:g} GB",
                "embed the functions in a copy with fewer rows, and paste the rest in afterwards",
            )
        if len(self._entries) < len(entries):
            raise self.damaged("it holds two parts of one name")
        # After a wrong length, zipfile takes the rest of the list for a comment, and those parts would be lost.
        if any(_LIST_ENTRY in entry.comment + entry.extra + entry.orig_filename.encode() for entry in entries):
            raise self.damaged("its list of parts is garbled")
        if "content.xml" in self and _CONTENT_TYPES not in self:
            raise InputError(f"{self.path} is an OpenDocument file, which cannot hold LAMBDAs", f"{_SAVE_AS}")

    def _main_part(self) -> tuple[str, str]:
        main = next((x.target for x in self.relationships("").values() if x.kind == "officeDocument"), "")
        if main.lower().endswith(".bin"):
            raise InputError(f"{self.path} is a binary (.xlsb) workbook", f"{_SAVE_AS}")
        if not main or self.document(main).root.name != "workbook":
            raise InputError(f"{self.path} holds no Excel workbook", "give an .xlsx or .xlsm file")
        types = self.document(_CONTENT_TYPES).root.children
        declared = [x for x in types if _key(x.attributes.get("PartName", "")) == _key(main)]
        for entry in declared or types:  # some writers declare it as the default for .xml
            for ending, suffix in _SUFFIXES.items():
                if entry.attributes.get("ContentType", "").lower().endswith(ending):
                    return main, suffix
        raise self.damaged("it does not say what kind of workbook it is")

    def _chunks(self, part: str) -> Iterator[bytes]:
        if part not in self:
            raise self.damaged(f"{part} is missing")
        try:
            with self._archive.open(self._entries[_key(part)]) as stream:
                while chunk := stream.read(_CHUNK):
                    yield chunk
        except _ZIP_FAULTS:
            raise self.damaged(f"{part} cannot be unpacked") from None

    def _check_held(self, part: str, size: int) -> None:
        if size > HELD_LIMIT:
            raise InputError(
                f"{self.path} has over {HELD_LIMIT // 2**20} MB in one piece of {part}, which is too large to patch",
                "remove unused names and formats in Excel, or copy the sheets to a new workbook",
            )

    def document(self, part: str) -> Document:
        """A small XML part. Edits to it are saved."""
        if _key(part) not in self._documents:
            self._check_held(part, self._entries[_key(part)].file_size if part in self else 0)
            try:
                self._documents[_key(part)] = Document(b"".join(self._chunks(part)))
            except expat.ExpatError as error:
                raise self.damaged(f"{part}: {error}") from None
        return self._documents[_key(part)]

    def blocks(self, part: str) -> Iterator[bytes]:
        """An XML part of any size, checked, in pieces that end with a row, so that no formula is cut in two."""
        parser, waiting = strict_parser(), b""
        try:
            for chunk in self._chunks(part):
                parser.Parse(chunk)
                waiting += chunk
                if rows := _LAST_ROW_END.match(waiting, max(0, len(waiting) - len(chunk))):
                    yield waiting[: rows.end()]
                    waiting = waiting[rows.end() :]
                self._check_held(part, len(waiting))
            parser.Parse(b"", True)
        except expat.ExpatError as error:
            raise self.damaged(f"{part}: {error}") from None
        yield waiting

    def relationships(self, part: str) -> dict[str, Relationship]:
        """By their ids. Those of the package itself belong to the part ""."""
        found = {}
        for element in self.document(_listing_of(part)).root.children if _listing_of(part) in self else ():
            target = element.attributes.get("Target", "")
            if element.attributes.get("TargetMode") != "External":
                target = posixpath.normpath(posixpath.join("/", posixpath.dirname(part), target)).lstrip("/")
            kind = element.attributes.get("Type", "").rpartition("/")[2]
            found[element.attributes.get("Id", "")] = Relationship(part, kind, target, element)
        return found

    def rewrite(self, part: str, change: Callable[[bytes], bytes]) -> None:
        """Pass each of the part's blocks through `change` when it is saved."""
        self._rewrites[_key(part)] = change

    def drop(self, relationship: Relationship) -> None:
        """Remove a part, with its own relationships, its content type and the relationship that leads to it."""
        self._dropped |= {_key(relationship.target), _key(_listing_of(relationship.target))}
        self.document(_listing_of(relationship.owner)).replace(relationship.element)
        types = self.document(_CONTENT_TYPES)
        for element in types.root.children:
            if _key(element.attributes.get("PartName", "")) == _key(relationship.target):
                types.replace(element)

    def _contents(self, part: str) -> Iterator[bytes]:
        if _key(part) in self._rewrites:
            return map(self._rewrites[_key(part)], self.blocks(part))
        document = self._documents.get(_key(part))
        return iter([document.edited()]) if document else self._chunks(part)

    def mentions(self, text: bytes) -> bool:
        """Whether `text` will be in any XML part of the copy, the texts of its cells aside."""
        for key, entry in self._entries.items():
            if key.endswith((".xml", ".vml")) and "sharedstrings" not in key and key not in self._dropped:
                tail = b""
                for chunk in self._contents(entry.filename):
                    if text in tail + chunk:
                        return True
                    tail = chunk[-len(text) :]
        return False

    def save(self, target: Path) -> None:
        if not (self._rewrites or self._dropped or any(x.changed for x in self._documents.values())):
            for entry in self._entries.values():
                sum(map(len, self._chunks(entry.filename)))  # a damaged part is refused here too
            shutil.copyfile(self.path, target)
            return
        with zipfile.ZipFile(target, "w") as archive:
            for key, entry in self._entries.items():
                if key not in self._dropped:
                    twin = copy.copy(entry)
                    twin.extra, twin.compress_type = b"", zipfile.ZIP_DEFLATED
                    with archive.open(twin, "w") as stream:
                        stream.writelines(self._contents(entry.filename))


def _key(part: str) -> str:
    return unquote(part).replace("\\", "/").lstrip("/").lower()


@contextmanager
def open_package(path: Path) -> Iterator[Package]:
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"{path} is not a file", "give a workbook")
        with path.open("rb") as stream:
            _refuse_other_formats(path, stream.read(len(_OLE_SIGNATURE)))
    except FileNotFoundError:
        raise InputError(f"{path} does not exist", "check its name and folder") from None
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}", "close it in Excel, or give a copy") from None
    try:
        archive = zipfile.ZipFile(path)
    except _ZIP_FAULTS:
        raise InputError(f"{path} is damaged or cut short", f"copy it again, or {_REPAIR}") from None
    with archive:
        yield Package(path, archive)


def _refuse_other_formats(path: Path, start: bytes) -> None:
    if start == _OLE_SIGNATURE:
        with path.open("rb") as stream:
            blocks = iter(lambda: stream.read(_CHUNK), b"")  # the container's directory entries never straddle these
            encrypted = any("EncryptedPackage".encode("utf-16-le") in block for block in blocks)
        if encrypted:
            raise InputError(
                f"{path} is encrypted",
                "save a copy without the password or sensitivity label "
                "(File > Info > Protect Workbook), and protect the result again",
            )
        raise InputError(f"{path} is in the Excel 97-2003 format (.xls), which cannot hold LAMBDAs", f"{_SAVE_AS}")
    if not start:
        raise InputError(f"{path} is empty", "save the workbook again in Excel")
    if not start.startswith(b"PK"):
        raise InputError(f"{path} is not an .xlsx or .xlsm workbook", f"{_SAVE_AS}")
