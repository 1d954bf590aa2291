"""Shows the readers' faults and warnings with the forms' labels in place of the site file's keys.

Findings don't pass through here. advice.py has the editor's own words for them.
"""

import re

from radhaz_geo.editor.forms.labels import LABELS, label_of

_STEPS = dict.fromkeys(("site", "antenna", "inventory"), "Station") | {"fence": "Access", "filing": "Exhibit"}
_STEPS |= dict.fromkeys(("building", "platform", "terrain", "imagery", "plan"), "Surroundings")
_KEYS = sorted({key for labels in LABELS.values() for key in labels} | {"name_field"})
# The other keys are ordinary words. Within a sentence they stay, where the field's label has the same word.
_ODD_KEYS = [key for key in _KEYS if "_" in key or key in ("crs", "offsets")]
_NAMED = re.compile(
    r'"[^"]*"'
    rf"|(?:\b(?:a|an|the) )?\[\[?(?P<table>{'|'.join(_STEPS)})\]\]?(?P<colon>:)?(?: table)?"
    rf"|(?<![\w.-])(?P<assigned>{'|'.join(_KEYS)}) = "
    rf"|(?:^|(?<=: ))(?P<leading>{'|'.join(_KEYS)})(?=: | is missing)"
    rf"|(?<![\w.-])(?P<odd>{'|'.join(_ODD_KEYS)})(?![\w-]|\.\w)"
    r"|(?:(?<=in as )|(?<=offsets, ))(?P<plain>coordinates)"
    r"|(?P<accept>(?<=use )accept\b|`accept`)"
    r"|--method (?P<method>\w+)|`fetch`",
    re.IGNORECASE,
)


def in_form_words(text: str, kind: str = "antenna") -> str:
    """What stands in quotes is the user's, and is left alone. `kind` is the table that the text is about."""

    def reworded(found: re.Match[str]) -> str:
        if table := found["table"]:
            return f"{table.capitalize()}:" if found["colon"] else f"the {_STEPS[table.lower()]} step"
        if key := found["assigned"]:
            return f"“{label_of(kind, key.lower())}”: "
        if key := found["leading"] or found["odd"] or found["plain"]:
            return f"“{label_of(kind, key.lower())}”"
        if found["accept"]:
            return "“Accept, with a reason”"
        if found["method"]:
            return f"“Method”: {found['method']}"
        return "“Fetch public data”" if found[0] == "`fetch`" else found[0]

    return _NAMED.sub(reworded, text)
