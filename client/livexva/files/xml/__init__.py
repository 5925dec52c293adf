"""Other systems' XML: FpML confirmations, and ORE's portfolios, netting sets and counterparties."""

from __future__ import annotations

from livexva.errors import FileError, warn_of_file
from livexva.files.sources import FilePath
from livexva.files.xml.conversion import Conversion
from livexva.files.xml.fpml.document import is_fpml, read_fpml
from livexva.files.xml.node import Unsupported
from livexva.files.xml.ore.document import is_ore, read_ore
from livexva.files.xml.parser import parse
from livexva.v1.book_pb2 import Book


def read_xml(
    data: bytes, path: FilePath, *, party: str = "", netting_set: str = "", skip_unsupported: bool = False
) -> Book:
    """What the file holds, FpML being read from the side of `party`.

    Whatever cannot be kept whole is refused: all of it in one FileError, or with `skip_unsupported` in warnings.
    """
    conversion = Conversion(netting_set)
    try:
        root = parse(data)
        if is_ore(root):
            read_ore(root, conversion)
        elif is_fpml(root):
            read_fpml(root, party, conversion)
        else:
            raise Unsupported(f"<{root.tag}> is neither FpML 5 nor ORE's portfolio, netting sets or counterparties")
    except Unsupported as error:
        raise FileError(f"{path}: {error}") from None
    if conversion.refusals and not skip_unsupported:
        lines = [f"{path}, {refusal}" for refusal in conversion.refusals]
        if conversion.book.ByteSize():
            lines.append(f"{path}: `livexva convert --skip-unsupported` converts the rest")
        raise FileError("\n".join(lines))
    for note in conversion.refusals + conversion.notes:
        warn_of_file(f"{path}, {note}")
    return conversion.book
