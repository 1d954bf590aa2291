"""A site file as lines that remember their bytes, so that those which are not edited are written back as they were."""

import re
from contextlib import suppress
from typing import NamedTuple

from radhaz_geo.basics.errors import InputError
from radhaz_geo.inputs.files.text import NARROW_ENCODINGS, decode
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.sitefile import toml_text

_WIDE_ENCODINGS = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be")
_LINE_END = re.compile(r"(\r\r\n|\r\n|\r|\n)")


class Line(NamedTuple):
    """`toml` is valid, and `text` is as typed. A new line has no `stored` bytes, and takes the file's usual `end`."""

    toml: str
    text: str
    stored: bytes | None = None
    end: str = ""


def new_lines(toml: str) -> list[Line]:
    return [Line(line, line) for line in toml.removesuffix("\n").split("\n")] if toml else []


class Form(NamedTuple):
    """How a file is stored. `before` is its byte-order mark, and `after` what some programs pad it with."""

    encoding: str
    end: str
    before: bytes
    after: bytes
    has_last_end: bool

    def to_bytes(self, lines: list[Line]) -> bytes:
        """In UTF-8 if the file's own code page lacks a new letter."""
        ends = [line.end or self.end for line in lines]
        if ends and not self.has_last_end:
            ends[-1] = ""
        text = "".join(line.text + end for line, end in zip(lines, ends, strict=True))
        with suppress(UnicodeError, InputError):
            stored = [line.text.encode(self.encoding) if line.stored is None else line.stored for line in lines]
            body = b"".join(line + end.encode(self.encoding) for line, end in zip(stored, ends, strict=True))
            content = self.before + body + self.after
            if decode(content, "", Journal()) == _LINE_END.sub("\n", text):
                return content
        return text.encode()


def read_lines(content: bytes) -> tuple[list[Line], Form]:
    text = decode(content, "", Journal())
    encoding = next((name for name in (*NARROW_ENCODINGS, *_WIDE_ENCODINGS) if _gives(content, name, text)), "utf-8")
    # Latin-1 carries any bytes, also those that are wrong in the file's encoding.
    carrier, mark = (encoding, "\ufeff") if encoding in _WIDE_ENCODINGS else ("latin-1", "\xef\xbb\xbf")
    whole = content.decode(carrier)
    rest = re.sub(f"^({mark})+", "", whole)
    body = rest.rstrip("\x1a\0")
    pieces = _LINE_END.split(body)
    ends = pieces[1::2]
    rows = zip(toml_text.mended(text).split("\n"), text.split("\n"), pieces[::2], [*ends, ""], strict=True)
    lines = [Line(toml, typed, stored.encode(carrier), end) for toml, typed, stored, end in rows]
    has_last_end = not lines[-1].text
    before, after = whole[: len(whole) - len(rest)].encode(carrier), rest[len(body) :].encode(carrier)
    usual_end = max(dict.fromkeys(ends), key=ends.count, default="\n")
    return lines[:-1] if has_last_end else lines, Form(encoding, usual_end, before, after, has_last_end)


def _gives(content: bytes, encoding: str, text: str) -> bool:
    try:
        return _LINE_END.sub("\n", content.decode(encoding).lstrip("\ufeff").rstrip("\x1a\0")) == text
    except UnicodeError:
        return False
