"""TOML as it comes out of Notepad and Word."""

import json
import re
import tomllib
from typing import Any

from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import printable

_DOUBLE, _SINGLE = '"“”„', "'‘’"
_ASSIGNMENT = re.compile(r"(\s*[\w -]{1,60}=\s*)(.*)")
_PATH_VALUE = re.compile(
    rf"""(?im)^[ \t]*(?:\w+\.)?(?:file|sidelobes)[ \t]*=[ \t]*(?:\[[^\]]*\]|.*)"""
    rf"""|\b(?:file|sidelobes) *= *[{_DOUBLE}][^\n{_DOUBLE}]*"""
)


def parse(text: str) -> dict[str, Any]:
    return _read(text)[1]


def mended(text: str) -> str:
    """Valid TOML that says the same, line for line."""
    return _read(text)[0]


def _read(text: str) -> tuple[str, dict[str, Any]]:
    # TOML would take the \n and \t of data\new\terrain.tif for escapes, without a word.
    text = _PATH_VALUE.sub(lambda match: _forward_slashes(match[0]), text)
    try:
        return text, _loads(text)
    except tomllib.TOMLDecodeError:
        lines = [_mended(line) for line in text.split("\n")]
    try:
        return (text := "\n".join(lines)), _loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(*_faults(lines, str(error))) from None


def _forward_slashes(text: str) -> str:
    has_bare_separators = bool(re.search(r"(?<!\\)\\(?!\\|u[0-9a-fA-F]{4})|:\\u", text))

    def unescaped(match: re.Match[str]) -> str:
        r"""\u00e9 is a letter, but \u0123456 is somebody's folder."""
        if not match[1]:
            return match[0]
        letter, rest = chr(int(match[1], 16)), match[2]
        is_number = (match[1] + rest[:1]).isdigit() and rest[:1].isdigit()
        is_folder = has_bare_separators and not "\xa0" <= letter <= "\xff" and re.fullmatch("[0-9a-fA-F]*", rest)
        return match[0] if is_number or is_folder or letter < " " else letter + rest

    text = re.sub(r"\\\\|\\u(0[0-9a-fA-F]{3})(\w*)", unescaped, text)
    return re.sub(r"\\+", "/", re.sub(rf"(?<=[{_DOUBLE}{_SINGLE}])\\{{2,}}", "//", text))


def _loads(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text)
    except tomllib.TOMLDecodeError:
        raise
    except (RecursionError, ValueError):
        raise InputError("a value is too long or nested too deeply. Check the brackets and the numbers.") from None


def _is_valid(line: str) -> bool:
    try:
        _loads(line)
    except tomllib.TOMLDecodeError:
        return False
    return True


def _mended(line: str) -> str:
    """Straighten curly quotes, and keep the inch and second marks inside a value. Valid lines stay as they are."""
    if (line.isascii() and line.count('"') < 3) or _is_valid(line):
        return line
    line = re.sub("[\u00a0\u2009\u202f\u3000]", " ", line).replace("\u200b", "").replace("\ufeff", "")
    if match := _ASSIGNMENT.fullmatch(line):
        for quotes in (_DOUBLE, _SINGLE):
            value = re.fullmatch(rf"[{quotes}](.*?)[{quotes}](\s*#.*)?\s*", match[2][:2000])
            if value and not match[2].startswith(('"""', "'''")) and not _is_valid(line):
                comment = printable(value[2] or "") if _is_valid(printable(value[2] or "")) else ""
                return match[1] + json.dumps(value[1].replace('\\"', '"'), ensure_ascii=False) + comment
    if _is_valid(line) or not (match or re.match(rf"\s*[\[{_DOUBLE}{_SINGLE}]", line)):
        return line
    if '"' not in line:
        line = re.sub("[“”„]", '"', line) if re.search("[“”„]", line) else re.sub("[‘’]", "'", line)
    return re.sub("[−–](?=[0-9])", "-", line)


def _faults(lines: list[str], message: str) -> list[str]:
    found = re.search(r"\(at line (\d+)", message)
    first = int(found[1]) if found else len(lines)
    cause = re.sub(r" \(at .*", "", message).lower()
    faults = []
    for number, line in enumerate(lines[first - 1 :], first):
        match = _ASSIGNMENT.fullmatch(line)
        value = match[2].partition("#")[0].strip() if match else ""
        place = f"line {number} ({printable(line.strip()[:60])})"
        if match and not value.startswith(('"', "'", "[", "{")) and not _is_valid(line):
            remedy = (
                f'Write {match[1].strip()} "{printable(value[:60])}".' if value else "Give one, or remove the line."
            )
            faults.append(f"{place}: {'the value needs quotes' if value else 'the value is missing'}. {remedy}")
        elif number == first and ("overwrite" in cause or "twice" in cause):
            faults.append(f"{place}: this is given twice. Remove one, or start the next table, such as [[antenna]].")
        elif number == first:
            faults.append(f"{place}: this is not valid TOML ({cause}). Check the quotes and brackets here and above.")
        if len(faults) == 50:
            break
    return faults
