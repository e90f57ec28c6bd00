"""XML that is edited by cutting and inserting bytes, so that whatever is not edited stays exactly as it was."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from xml.parsers import expat
from xml.sax.saxutils import escape

_TAG = re.compile(rb"""<(?:[^>"']|"[^"]*"|'[^']*')*>""")


@dataclass(eq=False)
class Element:
    """`attributes` go by their local names. The element spans start to end, and its start tag ends at `inside`."""

    tag: str
    attributes: dict[str, str]
    start: int
    inside: int
    end: int = 0
    text: str = ""
    children: list[Element] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.tag.rpartition(":")[2]

    @property
    def prefix(self) -> str:
        """Such as "x:", for new elements of the same namespace."""
        return self.tag.removesuffix(self.name)

    def find(self, name: str) -> Element | None:
        return next((child for child in self.children if child.name == name), None)

    def listed(self, name: str) -> list[Element]:
        """The children of the child of that name."""
        return parent.children if (parent := self.find(name)) else []


def strict_parser() -> expat.XMLParserType:
    """Takes only UTF-8, in which we write, and no DOCTYPE, which the format forbids."""

    def refuse_doctype(*_: object) -> None:
        raise expat.ExpatError("it has a DOCTYPE")

    def refuse_encoding(_version: str, encoding: str | None, _standalone: int) -> None:
        if encoding and encoding.lower() not in ("utf-8", "utf8"):
            raise expat.ExpatError(f"it is encoded as {encoding}, not UTF-8")

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler, parser.XmlDeclHandler = refuse_doctype, refuse_encoding
    return parser


class Document:
    """Edits are collected against the original bytes, and must not overlap."""

    def __init__(self, source: bytes) -> None:
        if b"\0" in source[:4]:
            raise expat.ExpatError("it is encoded as UTF-16, not UTF-8")
        self.source = source
        self._edits: list[tuple[int, int, str]] = []
        self.root = self._parse()

    def _parse(self) -> Element:
        parser, stack = strict_parser(), [Element("", {}, 0, 0)]

        def opened(tag: str, attributes: dict[str, str]) -> None:
            start = parser.CurrentByteIndex
            local = {key.rpartition(":")[2]: value for key, value in attributes.items()}
            stack.append(Element(tag, local, start, self._tag_end(start)))

        def closed(_: str) -> None:
            element = stack.pop()
            is_empty = self.source.endswith(b"/>", element.start, element.inside)
            element.end = element.inside if is_empty else self._tag_end(parser.CurrentByteIndex)
            stack[-1].children.append(element)

        def text(characters: str) -> None:
            stack[-1].text += characters

        parser.buffer_text = True
        parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = opened, closed, text
        parser.Parse(self.source, True)
        return stack[0].children[0]

    def _tag_end(self, start: int) -> int:
        tag = _TAG.match(self.source, start)
        assert tag, "the parser has just read a tag here"
        return tag.end()

    @property
    def changed(self) -> bool:
        return bool(self._edits)

    def replace(self, element: Element, markup: str = "") -> None:
        self._edits.append((element.start, element.end, markup))

    def insert_after(self, element: Element, markup: str) -> None:
        self._edits.append((element.end, element.end, markup))

    def set_text(self, element: Element, text: str) -> None:
        self._edits.append((element.inside, element.end, f"{escape(text)}</{element.tag}>"))

    def set_attribute(self, element: Element, name: str, value: str) -> None:
        pattern = re.compile(rb"""\s%b\s*=\s*(?:"[^"]*"|'[^']*')""" % name.encode())
        old = pattern.search(self.source, element.start, element.inside)
        after_tag = element.start + len(f"<{element.tag}".encode())
        start, end = old.span() if old else (after_tag, after_tag)
        self._edits.append((start, end, _attribute(name, value)))

    def edited(self) -> bytes:
        pieces, position = [], 0
        for start, end, markup in sorted(self._edits, key=lambda edit: edit[:2]):
            pieces += [self.source[position:start], markup.encode()]
            position = end
        return b"".join([*pieces, self.source[position:]])


def _attribute(name: str, value: str) -> str:
    quoted = escape(value, {'"': "&quot;"})
    return f' {name}="{quoted}"'


def element_markup(tag: str, attributes: Mapping[str, str], inner: str = "") -> str:
    """`inner` is markup already."""
    return f"<{tag}{''.join(_attribute(*pair) for pair in attributes.items())}>{inner}</{tag}>"
