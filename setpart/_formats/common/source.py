"""The one place that reads input: opens it, unpacks it within the limits and decodes it.

Whatever was saved, a parser sees valid UTF-8 without NUL bytes, in which lines end with LF.
"""

from __future__ import annotations

import codecs
import io
import math
import os
import re
import stat
import warnings
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import IO, Any, TypeAlias

from ..._base.errors import InputError
from ..._linear.draft import Floats
from . import _numbers, code_pages, limits

File: TypeAlias = str | bytes | os.PathLike[str] | os.PathLike[bytes] | IO[str] | IO[bytes]

PACKED_EXTENSIONS = (".gz", ".bz2", ".xz")
ZIP_MAGIC = b"PK\x03\x04"
_CHUNK = 4 << 20
_MAX_PACKINGS = 3  # a download is sometimes gzipped twice
_MARKS = (  # UTF-32 first, since its little-endian mark starts with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


class FileError(InputError):
    """Bad input in a file. `progress` ranks it among the errors of rival readings."""

    progress: float = 0


@dataclass(frozen=True)
class Source:
    """A file's content, and the name by which errors refer to it."""

    name: str
    data: bytes

    def error(self, message: str, line: int | None = None, cell: str = "") -> FileError:
        """Make an error that names the file, and the line and cell where they are known."""
        line_name = f"line {line}" if line else ""
        error = FileError(f"{', '.join(filter(None, (self.name, line_name, cell)))}: {message}")
        error.progress = line or 0
        return error

    def line_at(self, position: int) -> int:
        """Give the number of the line that holds a byte."""
        return self.data.count(b"\n", 0, position) + 1

    def last_line(self) -> int:
        """Give the number of the last line that is not blank."""
        return self.line_at(len(self.data.rstrip()))

    def lines(self) -> Iterator[tuple[int, str]]:
        """Give each line with its number, decoding no more than is asked for."""
        return enumerate(map(bytes.decode, io.BytesIO(self.data)), 1)

    @cached_property
    def numbers(self) -> tuple[Floats, int]:
        """The numbers up to the first other word, and its position or -1. Three formats ask."""
        return _numbers.scan(self.data)


def name_of(file: File) -> str:
    """Give the name of a path or an open file."""
    name = file if isinstance(file, str | bytes | os.PathLike) else getattr(file, "name", None)
    return os.fsdecode(name) if isinstance(name, str | bytes | os.PathLike) else "<file>"


def extension_of(name: str) -> str:
    """Give the extension in lower case, looking past that of any compression."""
    stem, extension = os.path.splitext(name.lower())
    return os.path.splitext(stem)[1] if extension in PACKED_EXTENSIONS else extension


def load(file: File) -> Source:
    """Read a path or an open file. A zip archive is left as it is, for the xlsx reader."""
    blame = Source(name_of(file), b"")
    if isinstance(file, str | bytes | os.PathLike):
        if "\n" in blame.name and not os.path.exists(file):
            raise InputError("expected a path or an open file; wrap a file's text in io.StringIO")
        with open(file, "rb") as opened:
            _check_size(opened, blame)
            data = _drain(opened.read, blame)
    elif hasattr(file, "read"):
        _check_size(file, blame)
        data = _drain(file.read, blame)
    else:
        raise TypeError(f"expected a path or an open file, not {type(file).__name__}")
    most = limits.most_unpacked(len(data))
    for _ in range(_MAX_PACKINGS):
        data = _unpack(data, blame, most)
    if data.startswith(ZIP_MAGIC):
        return Source(blame.name, data)
    source = Source(blame.name, _plain_lines(_decode(data, blame)))
    _check_text(source)
    return source


def _drain(read: Callable[[int], Any], blame: Source, most_unpacked: float = math.inf) -> bytes:
    """Read to the end, giving up as soon as the content is too large or one line too long."""
    whole = io.BytesIO()
    unbroken = 0
    try:
        while chunk := read(_CHUNK):
            if isinstance(chunk, str):
                chunk = chunk.encode("utf-8", "surrogateescape")
            if whole.tell() + len(chunk) > limits.MAX_BYTES:
                raise too_large(blame)
            if whole.tell() + len(chunk) > most_unpacked:
                raise too_packed(blame, "unpack it first")
            unbroken = 0 if b"\n" in chunk or b"\r" in chunk else unbroken + len(chunk)
            if unbroken > limits.MAX_LINE_BYTES:
                raise _long_line(blame, whole.getvalue().count(b"\n") + 1)
            if whole.tell():
                whole.write(chunk)
            else:  # this shares the chunk, so most files are never copied
                whole = io.BytesIO(chunk)
                whole.seek(0, io.SEEK_END)
    except UnicodeError as error:
        raise blame.error(f"it is not {error.args[0]} text; open it in binary mode") from None
    return whole.getvalue()


def _check_size(file: Any, blame: Source) -> None:
    """Refuse a file on disk by its size, before any of it is read."""
    if isinstance(file, io.BufferedReader | io.FileIO | io.TextIOWrapper):
        try:
            status = os.fstat(file.fileno())
            left = status.st_size - os.lseek(file.fileno(), 0, os.SEEK_CUR)
        except (OSError, AttributeError):  # a pipe, or a file in memory or in an archive
            return
        if stat.S_ISREG(status.st_mode) and left > limits.MAX_BYTES:
            raise too_large(blame)


def too_large(blame: Source) -> FileError:
    """Make the error for more content than any file may have."""
    limit = limits.in_words(limits.MAX_BYTES)
    return blame.error(f"the content is larger than the limit of {limit}")


def too_packed(blame: Source, advice: str) -> FileError:
    """Make the error for a small file that would unpack to a huge one."""
    limit = f"{limits.MAX_PACKING_RATIO} times its size"
    return blame.error(f"it unpacks to more than the limit of {limit}; {advice}")


def _long_line(blame: Source, line: int) -> FileError:
    limit = limits.in_words(limits.MAX_LINE_BYTES)
    return blame.error(f"the line is longer than the limit of {limit}", line)


def _unpack(data: bytes, blame: Source, most: int) -> bytes:
    # Imported late: Python is often built without bz2 or lzma.
    faults: tuple[type[Exception], ...] = (OSError, zlib.error)
    read: Callable[[int], bytes]
    try:
        if data.startswith(b"\x1f\x8b"):
            import gzip

            kind, read = "gzip", gzip.GzipFile(fileobj=io.BytesIO(data)).read
        elif re.match(rb"BZh[1-9](1AY&SY|\x17rE8P\x90)", data):
            import bz2

            kind, read = "bz2", bz2.BZ2File(io.BytesIO(data)).read
        elif data.startswith(b"\xfd7zXZ\0"):
            import lzma

            kind, read, faults = "xz", _xz_reader(data), (lzma.LZMAError,)
        else:
            return data
    except ImportError as error:
        raise blame.error(f"this Python lacks the module {error.name}; unpack the file") from None
    try:
        return _drain(read, blame, most)
    except EOFError:
        raise blame.error(f"the {kind} data is cut short") from None
    except faults as error:
        raise blame.error(f"the {kind} data is damaged: {error}") from None


def _xz_reader(data: bytes) -> Callable[[int], bytes]:
    """Stand in for LZMAFile.read, which would allocate whatever the header asks for."""
    import lzma

    def chunks(rest: bytes) -> Iterator[bytes]:
        while rest := rest.lstrip(b"\0"):  # streams may follow each other, with padding between
            stream = lzma.LZMADecompressor(lzma.FORMAT_XZ, limits.MAX_XZ_MEMORY)
            yield stream.decompress(rest, _CHUNK)
            while not stream.eof:
                if stream.needs_input:
                    raise EOFError
                yield stream.decompress(b"", _CHUNK)
            rest = stream.unused_data

    filled = filter(None, chunks(data))
    return lambda _size: next(filled, b"")


def _decode(data: bytes, blame: Source) -> bytes:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise blame.error("this is an .xls or password-protected workbook; save it as xlsx or CSV")
    marked = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    encoding = marked or _unmarked_utf16(data[:400])
    if encoding is None and data.isascii():
        return data
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        if encoding:
            raise blame.error(f"the {encoding} text is damaged or cut short", line) from None
        text = _decode_code_page(data, blame, line)
    # Joining files leaves byte-order marks in the middle too.
    return text.replace("\ufeff", "").encode()


def _unmarked_utf16(head: bytes) -> str | None:
    """Tell UTF-16 by its zero bytes, which in mostly ASCII text are every other one."""
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) <= len(head) // 4 or min(even, odd) > len(head) // 16:
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _decode_code_page(data: bytes, blame: Source, line: int) -> str:
    _refuse_nul(Source(blame.name, data))
    if (found := code_pages.decode(data)) is None:
        raise blame.error("the text is not UTF-8, and its encoding is unclear; save as UTF-8", line)
    text, page = found
    note = blame.error(f"the text is not UTF-8, so it was read as Windows-{page}", line)
    warnings.warn(str(note), UnicodeWarning, stacklevel=6)
    return text


def _plain_lines(data: bytes) -> bytes:
    if b"\r" in data:
        # CR CR LF is what Python's csv module writes on Windows without newline="".
        data = data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return data.removesuffix(b"\x1a")  # the DOS end-of-file mark


def _refuse_nul(source: Source) -> None:
    if (position := source.data.find(b"\0")) >= 0:
        raise source.error("this is not a text file: it holds a NUL byte", source.line_at(position))


def _check_text(source: Source) -> None:
    _refuse_nul(source)
    start = 0
    while len(source.data) - start > limits.MAX_LINE_BYTES:
        end = source.data.rfind(b"\n", start, start + limits.MAX_LINE_BYTES + 1)
        if end < 0:
            raise _long_line(source, source.line_at(start))
        start = end + 1
