"""XML as exporters really write it: with undeclared prefixes and bare ampersands. Nothing outside it is ever loaded."""

import re
from collections.abc import Callable
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from radhaz_geo.basics.errors import InputError

_STRAY = re.compile(r"(?s)(<!\[CDATA\[.*?\]\]>)|&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[0-9a-fA-F]+);)")
_ENDS_EARLY = ("no element found", "unclosed token", "unclosed CDATA section", "partial character")


class CutOff(InputError):
    """The text ends before its last tag."""


def scan(
    text: str,
    kind: str,
    start: Callable[[str, dict[str, str]], object],
    end: Callable[[str], object],
    data: Callable[[str], object],
) -> None:
    if "<!ENTITY" in text:
        raise InputError(f"it declares XML entities, which {kind} has no use for. Export it again.")
    text = re.sub(r"^\s*<\?xml[^>]*>", "", text).lstrip()
    if "&" in text:
        text = _STRAY.sub(lambda found: found[1] or "&amp;", text)
    # Without a namespace separator, a prefix is only part of a name.
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler, parser.CharacterDataHandler = start, end, data
    try:
        parser.Parse(text, True)
    except expat.ExpatError as error:
        if expat.ErrorString(error.code) in _ENDS_EARLY:
            raise CutOff(f"the {kind} is cut off at line {error.lineno}. Download or export it again.") from None
        raise InputError(f"it is not well-formed {kind} ({error}). Export it again.") from None


def tree(text: str, kind: str) -> Element:
    """With no prefixes on its tags."""
    builder = TreeBuilder()
    scan(
        text,
        kind,
        lambda tag, attributes: builder.start(tag.rpartition(":")[2], attributes),
        lambda tag: builder.end(tag.rpartition(":")[2]),
        builder.data,
    )
    return builder.close()


def name_of(element: Element) -> str:
    return " ".join((element.findtext("name") or "").split())
