"""Bytes to lines: compression, byte-order marks and line ends are dealt with here alone."""

import bz2
import codecs
import contextlib
import gzip
import io
import lzma
import re
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, TypeAlias

from spanforest._readers.table import ReadError

Line: TypeAlias = tuple[int, str]  # Its number, from 1, and its text without the line end.

_SIGNATURE_BYTES = 10
_DECOMPRESSORS: dict[bytes, Callable[[Any], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh\d1AY&SY": bz2.open,
    rb"\xfd7zXZ": lzma.open,
}
# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_ENCODINGS = {
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "utf-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "utf-16",
}
_UNDECODED = re.compile("[\udc80-\udcff]")


@contextlib.contextmanager
def open_lines(path: Path) -> Iterator[Iterator[Line]]:
    """The lines of a file. Bytes that are not UTF-8 are kept for `require_text` to find."""
    try:
        with (
            path.open("rb") as file,
            _decompressed(file) as data,
            io.TextIOWrapper(data, _encoding(data), errors="surrogateescape") as text,
        ):
            yield enumerate((line.rstrip("\n") for line in text), start=1)
    except (EOFError, gzip.BadGzipFile, zlib.error, lzma.LZMAError) as error:
        raise ReadError(f"the compressed data is damaged or cut short ({error})") from None
    except UnicodeError as error:
        raise ReadError(f"the text does not match its byte-order mark ({error})") from None
    except OSError as error:
        raise ReadError(error.strerror or str(error)) from None


def require_text(line: str, number: int) -> None:
    """Refuse a line whose ids could be misread. Comments may be in any encoding."""
    if "\0" in line:
        raise ReadError("it has a NUL byte; save the file as UTF-8 text", number)
    if not line.isascii():
        if undecoded := _UNDECODED.search(line):
            byte = ord(undecoded[0]) & 0xFF
            raise ReadError(f"byte 0x{byte:02X} is not UTF-8; save the file as UTF-8", number)
        if "\ufeff" in line:
            raise ReadError("it has a stray byte-order mark, as joining files leaves", number)


def _decompressed(file: io.BufferedReader) -> Any:
    signature = file.peek(_SIGNATURE_BYTES)
    for pattern, decompress in _DECOMPRESSORS.items():
        if re.match(pattern, signature):
            return decompress(file)
    return file


def _encoding(data: io.BufferedReader) -> str:
    signature = data.peek(_SIGNATURE_BYTES)
    marked = (name for marks, name in _ENCODINGS.items() if signature.startswith(marks))
    return next(marked, "utf-8-sig")
