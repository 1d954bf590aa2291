"""The columns that were not read. A default never wins in silence over one that could hold its value."""

import re
from collections.abc import Collection

from radhaz_geo.basics import phrases
from radhaz_geo.basics.errors import Faults
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.inputs.inventory.cells import MEASURES, is_bare, is_unit_of
from radhaz_geo.inputs.inventory.columns import TEXT_KEYS, Layout, header_unit, recognise
from radhaz_geo.inputs.inventory.header import RECEIVE
from radhaz_geo.inputs.sitefile.schema import AntennaTable
from radhaz_geo.site.remarks import Doubt

# Words that name a key anywhere in a header, and the number above which a value of it matters.
_NAMES = (
    (r"\be?irp\b|\berp\b", "eirp", 0),
    (r"power|pwr|watt|\b(?:k?w|dbw|dbm)$", "power", 0),
    (r"\b(?:hpa|sspa|buc|twta?|amplifier|klystron)(?: (?:size|rating|output|max))?$", "power", 0),
    (r"carriers|carrier count|channels|transmitters|\b(?:hpas|amplifiers)\b", "carriers", 1),
    (r"\b(?:qty|quantity|units|antennas|dishes|terminals)\b", "quantity", 1),
    (r"(?:^|\b(?:antenna|dish|terminal|unit|vsat|total) )count$", "quantity", 1),
    (r"\bgain\b", "gain", 0),
    (r"\bfreq", "frequency", 0),
    (r"\b(?:diameter|dia|diam|minor|major)\b|^(?:e\d+ )?antenna size", "diameter", 0),
    (r"\b(?:azimuth|az|arc)\b|\b(?:elevation|el) (?:angle|limit|min|max)|(?:min|lowest)\w* elev", "azimuth", 0),
    (r"\b(?:building|bldg|roof\w*|aroof)\b.*\b(?:height|agl)\b|\bheight\b.*(?:bldg|roof|building)", "mounted_on", 0),
)
# Whole headers, less their unit, that are known to be of something else.
_OTHER_HEADERS = re.compile(
    r"(.* )?(id|no|number|serial|code|zip|phone|date|year|cost|price|density|bandwidth|tolerance|stability|loss)"
    r"|(year|date) .*|(lna|lnb|coordination) .*|.* coordination.*"
    r"|(ac|dc|ups|mains|prime|generator) power|power (supply|consumption).*"
    r"|(.* )?(site|ground) (elevation|elev|height).*|altitude.*|(.* )?amsl"
    r"|(feed|horn|sub ?reflector|radome|pad|pole|pipe|mast) (diameter|diam|dia)"
)
# Keys that stand for each other, so that a choice of any under `columns` settles all.
_ALIKE = (
    {"eirp", "erp", "total_eirp"},
    {"diameter", "diameter_minor", "diameter_major"},
    {"mount_height", "rim_height", "overall_height"},
)


def doubt_of_unread(
    file: str, header: str, values: list[str], layout: Layout, named: Collection[str], defaulted: Collection[str]
) -> Doubt | None:
    """`named` are the keys under `columns`, which the user has looked at. Some row took a default for `defaulted`."""
    unit = header_unit(header)
    words = " ".join(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z]{3})(?=[A-Z])", " ", header[:200]))).lower()
    if not values or (RECEIVE.search(words) and not re.search(r"transmi|\btx\b", words)):
        return None
    if re.search(r"\bunits?\b|uom|^column \d+$", words) and any(_is_a_unit(text) for text in set(values)):
        remedy = "Put each unit in its column's header, or in the cell with the number."
        return Doubt(
            "column-unused", file, f"column {quoted(header)} was not used, but it holds units.", remedy, header
        )
    key = _key_by_name(header, words, values, layout)
    is_other = _OTHER_HEADERS.fullmatch(words.removesuffix(f" {unit.lower()}")) or ("/" in unit)
    if key and (not is_other or key in defaulted or (key == "eirp" and "power" in defaulted)):
        keys = [key]
    elif is_other:
        keys = []
    elif (known := recognise(0, header)) and known.key in defaulted:
        keys = [known.key]
    else:
        keys = [own for own in defaulted if own not in TEXT_KEYS and _could_hold(own, unit, values)]
    keys = [own for own in keys if not next((group for group in _ALIKE if own in group), {own}).intersection(named)]
    if not keys or (keys == ["mounted_on"] and "mounted_on" in (*layout, *defaulted)):
        return None
    key, name = keys[0], quoted(header)
    used = [quoted(column.header) for column in layout.get(key, ())] or ['""']
    kept = used[0] if len(used) == 1 else f"[{', '.join(used)}]"
    cause = "it appears to affect exposure"
    if key in defaulted:
        cause = "it could hold a value for which a default was assumed"
    use = f"To use it, write {key} = {name} under columns"
    if key == "mounted_on":
        use = "If the antenna is on a roof, add the [[building]] and give mounted_on"
    leave = f"write {key} = {kept} under columns" if len(keys) == 1 else "use accept"
    if len(keys) > 1:
        use = f"To use it, name it under columns as {phrases.listing(keys, last='or')}, such as {key} = {name}"
    advice = f"{use}. To leave it out, {leave}."
    return Doubt("column-unused", file, f"column {name} was not used, but {cause}.", advice, header)


def _is_a_unit(text: str) -> bool:
    return any(is_unit_of(key, text) for key in ("power", "diameter", "frequency"))


def _key_by_name(header: str, words: str, values: list[str], layout: Layout) -> str | None:
    """The key that its header names, if some value of it matters."""
    column = recognise(0, header)
    if column and column.key == "type":
        return "type" if any(re.search("(?i)yagi|heli|omni|panel|array", text) for text in values) else None
    if column and column.key == "frequency" and not column.role and len(layout.get("frequency", ())) == 2:
        return None  # the middle of a band whose edges are used
    if re.search(r"\bnad\b|(?<!vertical )\bdatum\b", words):
        return "datum" if any("27" in text for text in values) else None
    numbers = [float(m[0].replace(",", ".")) for text in values if (m := re.match(r"\d+(?:[.,]\d+)?", text))]
    key, above = next(((key, above) for pattern, key, above in _NAMES if re.search(pattern, words)), (None, 0))
    return key if any(number > above for number in numbers) else None


def _could_hold(key: str, unit: str, values: list[str]) -> bool:
    """Whether most of its values can be read as that key, in the unit of its header."""
    if unit and key in MEASURES and not is_unit_of(key, unit):
        return False
    texts, readable = list(dict.fromkeys(values))[:50], 0
    for text in texts:
        AntennaTable.read({key: f"{text} {unit}" if is_bare(text) else text}, "", faults := Faults())
        readable += not faults.found
    return 2 * readable >= len(texts)
