"""XML to and from the plain data that JSON would give."""

import re
from decimal import Decimal
from typing import Any, NoReturn
from xml.etree.ElementTree import Element, SubElement, tostring
from xml.parsers import expat

from gateway import limits, text
from gateway.formats.hubsante.kinds import BY_KEY, NAMESPACE, Code, too_large
from gateway.formats.hubsante.shapes import Json

_DECLARATION = re.compile(r"\A\s*<\?xml\s[^>]{0,200}\?>")
_LATIN_9 = re.compile(rb"\s*<\?xml\s[^>]{0,200}(8859.15|latin.?9)", re.IGNORECASE)
_CONTROL = re.compile("[\t\n\r\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_RESOURCE = {"xlink:type": "resource"}


def _decoded(data: bytes) -> str:
    """By the bytes rather than the declaration, which an editor leaves as it was."""
    try:
        return data.decode(text.marked_encoding(data) or "utf-8")
    except UnicodeDecodeError:
        if text.marked_encoding(data):
            raise Code.UNRECOGNIZED_MESSAGE_FORMAT.refusal("not valid Unicode text") from None
        return data.decode("iso-8859-15" if _LATIN_9.match(data) else "cp1252", "replace")


def _refuse_dtd(*_: Any) -> NoReturn:
    raise Code.UNRECOGNIZED_MESSAGE_FORMAT.refusal("XML with a DTD or an entity is not accepted")


def parse(data: bytes) -> Json:
    """Elements by local name, so that every model version's namespace reads. Raises Refusal."""
    stack: list[tuple[dict[str, list[Any]], list[str]]] = [({}, [])]

    def start(_name: str, _attributes: Any) -> None:
        if len(stack) > limits.NESTING:
            raise too_large(f"nested more than {limits.NESTING} deep")
        stack.append(({}, []))

    def end(name: str) -> None:
        children, pieces = stack.pop()
        siblings = stack[-1][0].setdefault(name.rpartition(":")[2], [])
        siblings.append(_unlisted(children) or "".join(pieces))

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler = _refuse_dtd
    parser.StartElementHandler = start
    parser.EndElementHandler = end
    parser.CharacterDataHandler = lambda piece: stack[-1][1].append(piece)
    try:
        parser.Parse(_DECLARATION.sub("", _decoded(data)), True)
    except expat.ExpatError as error:
        raise Code.UNRECOGNIZED_MESSAGE_FORMAT.refusal(f"not valid XML: {error}") from None
    return _unlisted(stack[0][0])


def _unlisted(children: dict[str, list[Any]]) -> Json:
    return {name: items if len(items) > 1 else items[0] for name, items in children.items()}


def serialise(envelope: Json, message: Json) -> bytes:
    """One line of UTF-8 that cannot drive a terminal. The fields must stand in schema order."""
    root = Element(
        "edxlDistribution",
        {
            "xmlns": "urn:oasis:names:tc:emergency:EDXL:DE:2.0",
            "xmlns:xlink": "http://www.w3.org/1999/xlink",
            "xlink:type": "extended",
        },
    )
    for name, value in envelope.items():
        _append(root, name, value, _RESOURCE if name == "descriptor" else {})
    holder = SubElement(SubElement(root, "content", _RESOURCE), "contentObject", _RESOURCE)
    holder = SubElement(SubElement(holder, "contentXML"), "embeddedXMLContent")
    holder = SubElement(holder, "message", xmlns=NAMESPACE)
    for name, value in message.items():
        _append(holder, name, value, {"xmlns": BY_KEY[name].namespace} if name in BY_KEY else {})
    line = _CONTROL.sub(lambda found: f"&#{ord(found[0])};", tostring(root, "unicode"))
    return f'<?xml version="1.0" encoding="UTF-8"?>{line}'.encode()


def _append(parent: Element, name: str, value: Any, attributes: dict[str, str]) -> None:
    for item in value if isinstance(value, list) else [value]:
        element = SubElement(parent, name, attributes)
        if isinstance(item, dict):
            for child, content in item.items():
                _append(element, child, content, {})
        elif isinstance(item, float):
            element.text = f"{Decimal(repr(item)):.18f}".rstrip("0")  # xs:decimal has no exponent.
        else:
            element.text = str(item).lower() if isinstance(item, bool) else str(item)
