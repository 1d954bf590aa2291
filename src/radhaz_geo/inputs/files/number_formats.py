"""What a spreadsheet's number format makes a cell say: a unit, a scale, degrees and minutes, a date."""

import operator
import re
from datetime import datetime, timedelta
from functools import lru_cache

# The formats that a workbook names by number alone. The others add nothing to the value.
BUILT_IN = (
    dict.fromkeys((14, 15, 16, 17, 22), "yyyy-mm-dd")
    | dict.fromkeys((18, 19, 20, 21, 46), "[h]:mm:ss")
    | dict.fromkeys((45, 47), "mm:ss")
)
_TOKEN = re.compile(r'"[^"]*"?|[\\_*].|\[[^\]]*\]|general|e[-+]0+|am/pm|.', re.IGNORECASE)
_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=)(-?[0-9]+(?:\.[0-9]+)?)\]")
_COMPARE = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge, "=": operator.eq}
_DIGITS = ("0", "#", "?", "general")


@lru_cache(maxsize=1000)
def _sections(code: str) -> list[list[str]]:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code[:255]):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token.lower() if token.lower() == "general" else token)
    return sections[:3]


def _section(value: float, code: str) -> list[str]:
    """Positive; negative; zero, unless they state conditions."""
    sections = _sections(code)
    if not _CONDITION.search(code):
        return sections[1 if value < 0 and len(sections) > 1 else 0]
    for section in sections:
        test = _CONDITION.search("".join(section))
        if not test or _COMPARE.get(test[1], operator.ne)(value, float(test[2])):
            return section
    return []


def _literal(token: str) -> str:
    if token[0] in '"\\':
        return token[1:].removesuffix('"') if token[0] == '"' else token[1:]
    if token.startswith("[$"):
        return token[2:-1].partition("-")[0]
    return token if len(token) == 1 and token not in "0#?.,%@" else ""


def _clock_letters(code: str) -> str:
    tokens = _sections(code)[0]
    first = next((token for token in tokens if token in _DIGITS or re.fullmatch(r"(?i)\[?[dmyhs]+\]?", token)), "0")
    # In `0.0 m`, which some programs write without quotes, m is no month.
    return "" if first in _DIGITS else "".join(t for t in tokens if re.fullmatch(r"(?i)\[?[dmyhs]+\]?", t)).lower()


@lru_cache(maxsize=1000)
def is_clock_or_date(code: str) -> bool:
    return bool(_clock_letters(code))


def _clock_or_date(days: float, code: str) -> str:
    letters = _clock_letters(code)
    if re.search("[dy]", letters) or not re.search("[hs]", letters):
        return str(datetime(1899, 12, 30) + timedelta(seconds=round(days * 86_400))).removesuffix(" 00:00:00")
    # Excel takes 40:00:01 for a time, and people show degrees that way on purpose.
    minutes, milliseconds = divmod(round(abs(days) * 86_400_000), 60_000)
    parts = [minutes] if "h" not in letters and minutes < 60 else divmod(minutes, 60)
    words = "".join(_literal(token) for token in _section(days, code) if token[0] in '"\\' or token in "NEW")
    side = re.search(r"\b[NSEW]\b", words)
    clock = ":".join(f"{part:02d}" for part in parts)
    return f"{'-' if days < 0 else ''}{clock}:{milliseconds / 1000:06.3f} {side[0] if side else ''}".strip()


def shown(value: float, code: str) -> str:
    """The number in full, not rounded as on the screen, with the format's words. A percentage stays a fraction."""
    plain = f"{value:.15g}"
    if is_clock_or_date(code):
        return _clock_or_date(value, code) if abs(value) < 2e6 and value > -1e5 else plain
    tokens = _section(value, code)
    places = [index for index, token in enumerate(tokens) if token in _DIGITS]
    if not places or "%" in tokens or "/" in tokens[places[0] : places[-1]]:
        return plain
    before, after = (
        "".join(map(_literal, part)).strip(" ()+-$€£") for part in (tokens[: places[0]], tokens[places[-1] :])
    )
    point = tokens.index(".") if "." in tokens else len(tokens)
    whole = [index for index in places if index < point]
    if whole and re.search(r"[^\s,]", "".join(map(_literal, tokens[whole[0] : whole[-1]]))):
        number = _spread(abs(value), tokens[whole[0] : whole[-1] + 1])
    else:
        ends = (places[-1], *whole[-1:]) if point < places[-1] else (places[-1],)
        thousands = sum(len(rest := "".join(tokens[end + 1 :])) - len(rest.lstrip(",")) for end in ends)
        number = f"{abs(value) / 1000**thousands:.15g}"
    return f"{before} {'-' if value < 0 else ''}{number} {after}".strip()


def _spread(value: float, tokens: list[str]) -> str:
    """400001.5 in 00°00'00 is 40°00'01.5."""
    digits, _, decimals = f"{value:.6f}".rstrip("0").partition(".")
    text = f".{decimals}" if decimals else ""
    for token in reversed(tokens):
        if token in _DIGITS:
            text, digits = (digits[-1:] or "0") + text, digits[:-1]
        else:
            text = _literal(token) + text
    return digits + text
