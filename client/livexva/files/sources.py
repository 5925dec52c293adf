"""A file's bytes, unpacked and decoded, within limits."""

from __future__ import annotations

import codecs
import io
import os
import re
import zipfile
import zlib
from pathlib import Path

from livexva.errors import FileError, warn_of_file

FilePath = str | os.PathLike[str]
MAX_FILE_BYTES = 512 * 2**20
_MAX_UNPACKED, _FREELY_UNPACKED, _MAX_RATIO = 256 * 2**20, 16 * 2**20, 100
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
BYTE_ORDER_MARKS = {  # UTF-32's come first, since they begin as UTF-16's do
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
_ARCHIVE_ERRORS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError, ValueError, OSError)


def read_bytes(path: FilePath, most: int = MAX_FILE_BYTES) -> bytes:
    try:
        with Path(path).open("rb") as file:  # it may be a pipe, which has no size
            if os.fstat(file.fileno()).st_size > most or len(data := file.read(most + 1)) > most:
                raise FileError(f"{path}: is over {most // 2**20:,} MiB, the most that is read")
    except OSError as error:
        raise FileError(f"{path}: {error.strerror}") from None
    return data


def is_workbook(data: bytes) -> bool:
    """Of what `read_source` returned."""
    return data.startswith(_ZIP)


def is_xml(data: bytes) -> bool:
    return data[:256].lstrip(b"\xef\xbb\xbf\xff\xfe\x00 \t\r\n").startswith(b"<")


def read_source(path: FilePath) -> bytes:
    """A workbook's own bytes, or those of the one file in a zip archive."""
    if (data := read_bytes(path)).startswith(_OLD_EXCEL):
        raise FileError(f"{path}: is an Excel 97-2003 workbook, or has a password: save it as a plain .xlsx")
    if not data.startswith(_ZIP):
        return data
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            # No member is ever read past the size that it declares.
            members = [one for one in archive.infolist() if not (one.is_dir() or one.filename.startswith("__MACOSX"))]
            size = sum(one.file_size for one in members)
            if size > min(_MAX_UNPACKED, max(_FREELY_UNPACKED, _MAX_RATIO * len(data))):
                raise FileError(f"{path}: would unpack to {size // 2**20:,} MiB, which is too large for it")
            if any(one.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for one in members):
                raise FileError(f"{path}: is packed by a method that is not read")
            if "[Content_Types].xml" in archive.namelist():
                return data
            if len(members) != 1:
                raise FileError(f"{path}: an archive must hold one file, not {len(members)}")
            with archive.open(members[0]) as member:
                inner = member.read(size)
    except _ARCHIVE_ERRORS as error:
        raise FileError(f"{path}: is a damaged archive: {error}") from None
    if inner.startswith(_ZIP):
        raise FileError(f"{path}: holds another archive or a workbook: unpack it first")
    return inner


def decode(data: bytes, path: FilePath, encoding: str = "") -> str:
    """Unicode says what it is. Other text is in the code page that is given, or else taken as Western European."""
    marked = next((name for mark, name in BYTE_ORDER_MARKS.items() if data.startswith(mark)), "")
    if not marked and (head := data[:200]).count(0) > len(head) / 4:
        marked = "utf-16-be" if head[::2].count(0) > head[1::2].count(0) else "utf-16-le"
    try:
        return data.decode(marked or "utf-8")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
    if marked:
        raise FileError(f"{path}, row {line}: is not valid {marked.removesuffix('-sig').upper()} text")
    advice = "give its code page, like --encoding cp1250"
    try:
        if encoding:
            return data.decode(encoding)
        # Whole words of such bytes are in another script, and the second form is UTF-8 with a fault elsewhere.
        if not re.search(rb"[\x80-\xff]{4}|[\xc2-\xc5][\x80-\xbf]", data):
            text = data.decode("cp1252")
            if not re.sub("[\xa0’]", "", text).isascii():  # those two only separate thousands
                note = f"{path}: is not Unicode, and is read as Western European; if its names look wrong, {advice}"
                warn_of_file(note)
            return text
    except (UnicodeError, LookupError):
        pass
    raise FileError(f"{path}, row {line}: is not {encoding or 'Unicode or Western European'} text: {advice}")
