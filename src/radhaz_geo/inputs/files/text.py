"""Text files in the encodings that Windows, spreadsheets and Macs save."""

import codecs
import re
from pathlib import Path

from radhaz_geo.basics.caps import MEGABYTE
from radhaz_geo.basics.errors import InputError
from radhaz_geo.inputs.journal import Journal

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_PAGES = ["cp1251", "cp1253", "cp932", "gbk", "cp949", "cp950"]
NARROW_ENCODINGS = ("utf-8", "cp1252", "mac_roman", "cp850", *_OTHER_PAGES)


def too_large(what: str, most_bytes: int) -> InputError:
    return InputError(
        f"{what} is larger than the limit of {most_bytes // MEGABYTE:,} MB. "
        "Check that it is the right file, or cut it down to what the site needs."
    )


def read_bytes(path: Path, most_bytes: int) -> bytes:
    try:
        if path.exists() and not path.is_file():
            raise InputError("this is a folder or a device, not a file. Name the file itself.")
        if path.stat().st_size > most_bytes:
            raise too_large("the file", most_bytes)
        return path.read_bytes()
    except FileNotFoundError:
        raise InputError("there is no such file. Check its name and folder.") from None
    except OSError as error:
        raise InputError(f"it can't be read ({error.strerror}). Close it in other programs and try again.") from None


def read_text(path: Path, most_bytes: int, journal: Journal) -> str:
    return decode(read_bytes(path, most_bytes), path.name, journal)


def decode(data: bytes, name: str, journal: Journal) -> str:
    """With plain line ends, and without a byte-order mark."""
    if data.startswith(b"SQLite format 3"):
        raise InputError("it is an SQLite database, which is not read here. Export its table as CSV.")
    encoding = _marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except (UnicodeDecodeError, LookupError):
        if encoding in ("utf-16", "utf-32", "utf-16-le", "utf-16-be"):
            raise InputError("the text is cut short or damaged. Save it again as UTF-8.") from None
        data = data.removeprefix(codecs.BOM_UTF8)
        text = _without_mark(data, name, journal)
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if "\0" in text:
        raise InputError("this is not a text file. Save it as plain text, in UTF-8.")
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    if head[1::2].count(0) > len(head) / 3 > 0 == head[::2].count(0):
        return "utf-16-le"
    if head[::2].count(0) > len(head) / 3 > 0 == head[1::2].count(0):
        return "utf-16-be"
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']((?:iso|windows|cp|latin|shift|euc|gb)[\w-]*)""", head, re.I)
    return declared[1].decode() if declared else None


def _without_mark(data: bytes, name: str, journal: Journal) -> str:
    """Bytes that are not UTF-8 and don't say what they are. Only names can suffer from a wrong guess."""
    journal.not_utf8.append(name)
    sample = data[:200_000]
    mixed = sample.decode("utf-8", "surrogateescape")
    if len(re.findall("[\x80-\udc7f]", mixed)) > len(re.findall("[\udc80-\udcff]", mixed)):
        journal.warn(name, "it is UTF-8 with some stray bytes, which are read as cp1252. Check its names.")
        mixed = data.decode("utf-8", "surrogateescape")
        return re.sub(
            "[\udc80-\udcff]", lambda stray: bytes([ord(stray[0]) - 0xDC00]).decode("cp1252", "replace"), mixed
        )
    # Whole words of high bytes are not a western European language.
    if re.search(rb"[\xc0-\xff]{4}|[\x81-\xff]{2}(?:[\x81-\xff][\x40-\xff]){2}|(?:[\x81-\x9f][\x40-\xff]){3}", sample):
        from charset_normalizer import from_bytes

        words = b" ".join(re.findall(rb"(?:[\x81-\xff][\x40-\xff]?)+", sample))
        if best := from_bytes(words, cp_isolation=_OTHER_PAGES).best():
            journal.warn(
                name, f"it is not UTF-8, and {best.encoding} is a guess. If names look wrong, save it as UTF-8."
            )
            return data.decode(best.encoding, "replace")
    # The degree sign tells the western code pages apart.
    degree_signs = {"cp1252": b"\xb0", "mac_roman": b"\xa1", "cp850": b"\xf8"}
    page = max(degree_signs, key=lambda page: len(re.findall(rb"[0-9] ?" + degree_signs[page], sample)))
    journal.read_as(name, f"not UTF-8, so read as {page}. If names look wrong, save it as UTF-8.")
    return data.decode(page, "replace")
