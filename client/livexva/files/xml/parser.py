"""From untrusted bytes to a tree. A DTD is refused, so there are no entities to expand or fetch."""

from __future__ import annotations

import codecs
import re
from xml.parsers import expat

from livexva.files.sources import BYTE_ORDER_MARKS
from livexva.files.xml.node import Node, Unsupported

MAX_BYTES, MAX_TAGS, MAX_DEPTH = 128 * 2**20, 4_000_000, 64
# By their first bytes, the encodings that hide a declaration. UTF-32's come first, as among the marks.
_MARKS = BYTE_ORDER_MARKS | {b"<\0\0\0": "utf-32-le", b"\0\0\0<": "utf-32-be", b"<\0": "utf-16-le", b"\0<": "utf-16-be"}
_DECLARED = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([\w.:-]+)["']""")
_NOT_CHARSETS = ("punycode", "idna", "unicode-escape", "raw-unicode-escape")


def _decode(data: bytes) -> str:
    """Expat reads few encodings itself."""
    declared = _DECLARED.match(data[:256])
    marked = next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    name = marked or (declared[1].decode() if declared else "utf-8")
    try:
        codec = codecs.lookup(name).name
        if codec in _NOT_CHARSETS:
            raise LookupError
        # A declaration that could be read as ASCII was left behind when the file was saved again.
        return data.decode("utf-8" if not marked and codec.startswith(("utf-16", "utf-32")) else codec)
    except LookupError:
        raise Unsupported(f"its encoding, {name}, is not known") from None
    except UnicodeError:
        raise Unsupported(f"is not {name} text") from None


def parse(data: bytes) -> Node:
    """Tags lose their namespaces."""
    if len(data) > MAX_BYTES or data.count(b"<") > MAX_TAGS:
        raise Unsupported(f"is over {MAX_BYTES // 2**20} MiB or {MAX_TAGS:,} tags, the most that is read: split it")
    stack: list[tuple[Node, list[str]]] = [(Node("", {}), [])]

    def start(name: str, attributes: dict[str, str]) -> None:
        if len(stack) > MAX_DEPTH:
            raise Unsupported(f"is nested more than {MAX_DEPTH} deep")
        namespace, _, tag = name.rpartition(" ")
        stack[-1][0].children.append(node := Node(tag, attributes, namespace))
        stack.append((node, []))

    def end(_: str) -> None:
        node, texts = stack.pop()
        node.value = "".join(texts).strip()

    def refuse_doctype(*_: object) -> None:
        raise Unsupported("has a DOCTYPE, and DTDs and entities are not read")

    parser = expat.ParserCreate(namespace_separator=" ")
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = lambda text: stack[-1][1].append(text)
    parser.StartDoctypeDeclHandler = refuse_doctype
    try:
        parser.Parse(_decode(data).lstrip(), True)
    except (expat.ExpatError, UnicodeError) as error:
        raise Unsupported(f"is not well-formed XML: {error}") from None
    return stack[0][0].children[0]
