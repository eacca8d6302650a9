"""XML trees that keep their prefixes and namespace declarations.

ElementTree's own parser renames prefixes and drops unused declarations, and Excel then refuses the
file, because `mc:Ignorable` names them. Here a tag is its name as written, prefix included.
"""

from __future__ import annotations

from collections.abc import Sequence
from xml.etree.ElementTree import Element, TreeBuilder, tostring
from xml.parsers import expat

_DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'


class _Enough(Exception):
    pass


def parse(data: bytes, until: str | None = None) -> Element:
    """The tree of a part, or its beginning up to the first element named `until`."""
    builder = TreeBuilder()
    opened: list[Element] = []

    def start(tag: str, attributes: dict[str, str]) -> None:
        opened.append(builder.start(tag, attributes))
        if local(tag) == until:
            raise _Enough

    def refuse(*_: object) -> None:
        raise expat.ExpatError("a workbook's parts have no document type")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = start if until else builder.start
    parser.EndElementHandler = builder.end
    parser.CharacterDataHandler = builder.data
    parser.StartDoctypeDeclHandler = refuse
    try:
        parser.Parse(data, True)
    except _Enough:
        return opened[0]
    return builder.close()


def serialise(root: Element) -> bytes:
    # A bare carriage return would be read back as a line feed.
    return (_DECLARATION + tostring(root, encoding="unicode").replace("\r", "&#13;")).encode()


def local(name: str) -> str:
    return name.rpartition(":")[2]


def is_on(value: str | None) -> bool:
    return value in ("1", "true")


def find(parent: Element, name: str) -> Element | None:
    return next((child for child in parent if local(child.tag) == name), None)


def children(parent: Element, name: str) -> list[Element]:
    """What the child of this name holds; nothing if there is no such child."""
    found = find(parent, name)
    return [] if found is None else list(found)


def adopt(parent: Element, element: Element) -> Element:
    """A copy of an element in the prefix, and so the namespace, of its parent to be."""
    prefix = parent.tag.removesuffix(local(parent.tag))
    copy = Element(prefix + local(element.tag), element.attrib)
    copy.text = element.text
    copy.extend([adopt(parent, child) for child in element])
    return copy


def append(parent: Element, name: str, /, **attributes: str) -> Element:
    parent.append(adopt(parent, Element(name, attributes)))
    return parent[-1]


def ensure(parent: Element, name: str, order: Sequence[str]) -> Element:
    """The child of this name, made if need be at its place in the schema's `order`."""
    found = find(parent, name)
    if found is None:
        later = order[order.index(name) + 1 :]
        place = next((i for i, e in enumerate(parent) if local(e.tag) in later), len(parent))
        found = adopt(parent, Element(name))
        parent.insert(place, found)
    return found
