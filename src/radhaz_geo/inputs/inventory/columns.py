"""What an inventory's headers mean."""

import re
from dataclasses import dataclass, replace

from radhaz_geo.inputs.sitefile.schema import AntennaTable
from radhaz_geo.inputs.values.quantities import LENGTH_UNITS

# Keys that only an inventory has. An overall height is the top of the dish.
EXTRA_KEYS = ["site", "overall_height", "east", "north", "diameter_minor", "diameter_major", "total_eirp", "trans_mode"]
# License tables give a pointing by the two ends of its arc, under these very headers.
ARC_KEYS = ("sat_arc_east", "sat_arc_west", "sat_hemi_east", "sat_hemi_west")
ANGLE_KEYS = ("azimuth_east", "azimuth_west", "elevation_east", "elevation_west")
EXTRA_KEYS += [*ARC_KEYS, *ANGLE_KEYS]
TEXT_KEYS = (
    *("name", "site", "operator", "model", "mounted_on", "type", "exclusive", "offsets", "radome", "no_transmit"),
    *("third_party", "trans_mode", "sat_hemi_east", "sat_hemi_west"),
)
COORDINATE_PARTS = ("degrees", "minutes", "seconds", "hemisphere")

_UNIT = re.compile(
    r"m|cm|mm|km|ft|feet|foot|meters?|metres?|in|inch|inches|w|mw|kw|watts?|dbw|dbm|dbi|dbd|db|ghz|mhz|khz|hz|percent"
    r"|deg|degs|degrees?"
)
_FILLER = re.compile(r"\b(?:earth station|antenna|ant|dish|reflector|es|the|of|in|transmit|tx|uplink|angle|true)\b")
# Each pattern matches a whole header, without its unit and filler words. Of rivals for a key, the earliest wins.
_PATTERNS = [
    ("name", "name|id|tag|label|terminal|terminal (?:id|name)|"),
    ("name", "call ?sign"),
    ("name", "registration(?: number)?|station(?: id| name)?"),
    ("site", "site(?: name| id)?|location(?: name)?|teleport|facility"),
    ("operator", "operator|licensee(?: name)?|owner|company"),
    ("model", "model|make(?: and)? model|model (?:no|number)"),
    ("diameter", "diameter|diam|dia|size|aperture(?: diameter| size)?|d"),
    ("width", "(?:aperture )?width"),
    ("height", "aperture height"),
    ("shape", "(?:aperture )?shape"),
    ("frequency", "(?:cent(?:er|re) )?(?:frequency|freq)(?: range| band)?|f"),
    (
        "frequency/low",
        "(?:lower|low|min|start|from) (?:frequency|freq)|(?:frequency|freq) (?:lower|low|min|start|from)",
    ),
    ("frequency/high", "(?:upper|high|max|end|stop) (?:frequency|freq)|(?:frequency|freq) (?:upper|high|max|end|to)"),
    (
        "power",
        "(?:max |maximum |total |input |hpa |rf |output |transmitter |flange |feed )*(?:power|pwr)(?: "
        "(?:at|into) (?:feed|flange)| per carrier)?",
    ),
    ("eirp", "(?:max |maximum |total )*eirp"),
    ("line_loss", "(?:line|feed|feeder|waveguide|cable|ifl) loss(?:es)?|loss(?:es)?"),
    ("radome_loss", "radome(?: loss)?"),
    ("carriers", "(?:number |no |num )?carriers"),
    ("duty_cycle", "duty(?: cycle| factor)?"),
    ("gain", "(?:max |peak )?gain"),
    ("efficiency", "(?:aperture )?(?:efficiency|eff)"),
    ("feed_diameter", "(?:feed|feed horn|horn|sub ?reflector|sub|flange) (?:diameter|diam|dia)"),
    ("feed_distance", "feed distance|focal length"),
    ("sidelobes", "sidelobes?"),
    ("azimuth", "(?:pointing |look )?(?:azimuth|azim|az)"),
    ("elevation", "(?:pointing |look )(?:elevation|elev|el)"),
    ("elevation", "elevation|elev|el"),
    ("min_elevation", "(?:min|minimum) (?:elevation|elev|el)"),
    (
        "satellite",
        "(?:gso |geo )?(?:satellite|sat) (?:longitude|lon|long|slot|position)(?: "
        "decimal)?|(?:orbital )?slot|orbital (?:location|position)",
    ),
    ("satellite", "satellite|sat"),
    ("arc", "(?:satellite )?arc"),
    (
        "mount_height",
        "(?:mount|mounting|cent(?:er|re) ?line|(?:aperture |radiation )?cent(?:er|re)) height(?: "
        "agl)?|cent(?:er|re) ?line(?: agl)?|rad cent(?:er|re)",
    ),
    ("rim_height", "(?:rim|lip) height(?: agl)?"),
    ("overall_height", "(?:overall|max|maximum|total|top|tip) height(?: agl| above ground(?: level)?)?"),
    ("mount_height/vague", "height(?: agl| above ground(?: level)?)?|agl"),
    ("mounted_on", "mounted on"),
    ("east", "(?:offset )?east|east offset"),
    ("north", "(?:offset )?north|north offset"),
    ("datum", "(?:horizontal |geodetic )?datum|nad"),
]
# A list may have these for another purpose, or have opened without them. They count only where they fit.
_TENTATIVE = [
    ("site", "site identifier"),
    (
        "quantity",
        "quantity|qty|count|units|(?:number|no|num) (?:antennas|dishes|terminals|units|earth stations|stations)"
        "|antennas|(?:terminal|unit) (?:count|quantity|qty)",
    ),
    ("datum", "nad ind(?:icator)?|lat lon coordinates are"),
    ("diameter_minor/both", "(?:diameter|diam|dia|size) (?:minor major|major minor)"),
    ("diameter_minor", "(?:diameter|diam|dia) minor|minor (?:diameter|diam|dia|axis)"),
    ("diameter_major", "(?:diameter|diam|dia) major|major (?:diameter|diam|dia|axis)"),
    (
        "total_eirp",
        "(?:max |maximum |total )+output eirp|(?:max |maximum |total )*eirp (?:for )?all? carriers|eirp total",
    ),
    ("eirp", "(?:max |maximum )?eirp per carrier"),
    ("erp", "(?:max |maximum )?erp"),
    ("gain", "gain(?: transmint)?(?: and or (?:receive|recieve))?(?: at)?"),
    ("frequency", "frequency (?:bands|limits)|band"),
    ("no_transmit", "notransmit(?: sectors?| zones?)?|(?:blockage|blanking|mute) (?:sectors?|zones?)"),
    ("overall_height", "height (?:max|maximum)(?: agl)?|max agl"),
    ("type", "type"),
    ("max_scan", "(?:max |maximum )?scan|(?:max|maximum) steering|scan (?:limit|max)"),
    ("length", "(?:boom )?length|boom"),
    ("reflection", "(?:ground )?reflection(?: factor)?"),
    ("exclusive", "exclusive(?: group| label)?"),
    ("offsets", "offsets"),
    ("third_party", "(?:third|3rd) party"),
    ("trans_mode", "trans(?:mission)? mode"),
    *((key, key.replace("_", " ")) for key in (*ARC_KEYS, *ANGLE_KEYS)),
]
# As in Form 312, Schedule B: "E32. Antenna Size", "E41/42. Antenna Gain".
_FORM_CODE = re.compile(r"(?i)\s*([A-Z][0-9]{1,2})[a-z]?(?: ?/ ?[A-Z]?[0-9]{1,2})?(?:[.:)]\s*|\s+)(?=[A-Za-z])")
_COORDINATE = re.compile(
    r"(?:site |station )?(?:([nsew]|north|south|east|west) )?(lat(?:itude)?|lon(?:g|gitude)?|lng)(?: (.*))?"
)
_PARTS = {
    "degrees": "d|deg|degs|degrees?",
    "minutes": "m|min|mins|minutes?",
    "seconds": "s|sec|secs|seconds?",
    "hemisphere": "h|dir|direction|hem|hemi|hemisphere|n ?s|e ?w",
    "": "|dms|d m s|dd|dec|decimal|decimal deg(?:rees)?|dec deg|(?:deg(?:rees)? )?(?:[new]|north|east|west|south)"
    "|d?ddmm(?:ss)?(?: s+| m+)?",
}


@dataclass(frozen=True)
class Column:
    """`role` tells apart the columns of one key: a coordinate's parts, or a band's edges.

    `is_named`: the user chose it under `columns`. `unit_index` is the column that holds each row's unit.
    """

    index: int
    header: str
    key: str
    role: str = ""
    unit: str = ""
    rank: int = 0
    datum: str = ""
    is_tentative: bool = False
    is_named: bool = False
    unit_index: int | None = None


Layout = dict[str, list[Column]]


def _words(header: str) -> list[str]:
    header = re.sub(r"(?i)(?<![a-z])d[ _]b[ _]?([iwmd])(?![a-z])", r"dB\1", header)  # as in gain_d_bi
    header = re.sub(r"(?i)(?<![a-z])no[ _-]?(?:transmit|tx)(?![a-z])", "notransmit", header)  # alone, each is filler
    header = re.sub(r"(?i)(?<![a-z])([kmg])[ _]hz(?![a-z])", r"\1Hz", header)
    header = re.sub(r"\(['′’]\)", "(ft)", re.sub(r'\(["″”]\)', "(inches)", header))
    text = re.sub(r"(?<=[a-z]{3})(?=[A-Z])", " ", header[:200]).replace("%", " percent ").replace("°", " deg ")
    return re.findall(r"[^\W_]+", text)


def header_unit(header: str) -> str:
    """The unit that a header ends in, as written. Anything else in brackets is kept too, to be refused."""
    if re.search(r"(?i)dbi[\W_]*(?:at|@)", header):
        return "dBi"
    bracketed = re.search(r"[(\[] ?(?:in )?([^)\]]*(?:/|Hz)[^)\]]*)[)\]]", header)
    if bracketed:
        return bracketed[1]
    words = _words(header)
    units = [
        w
        for i, w in enumerate(words)
        if i and _UNIT.fullmatch(w.lower()) and (w.lower() != "in" or i == len(words) - 1)
    ]
    return units[-1] if units else ""


def is_subheader(cell: str) -> bool:
    """Whether a cell under a header only adds a unit or names a coordinate's part."""
    text = " ".join(_words(cell)).lower()
    return bool(_UNIT.fullmatch(text) or any(re.fullmatch(pattern, text) for part, pattern in _PARTS.items() if part))


def recognise(index: int, header: str) -> Column | None:
    if column := _recognised(index, header):
        return column
    code = _FORM_CODE.match(header)
    rest = re.sub(r"(?i)<br>|\(?_*dbi at _*ghz\)?|_{2,}", " ", header[code.end() if code else 0 :])
    if code and code[1].upper() == "E35" and re.match("(?i)above ground", rest):
        rest = f"Maximum height {rest}"  # the form has it under "Maximum Antenna Height"
    column = _recognised(index, rest) if rest != header else None
    return column and replace(column, header=header, is_tentative=True)


def _recognised(index: int, header: str) -> Column | None:
    text = " ".join(_words(header)).lower()
    if not text:
        return None
    datum = re.search(r" ?\b(?:nad ?83|nad ?27|wgs ?84)\b", text)
    bare = " ".join(_FILLER.sub(" ", text.replace(datum[0], "") if datum else text).split())
    if coordinate := _COORDINATE.fullmatch(bare):
        key, rest = "latitude" if coordinate[2].startswith("lat") else "longitude", coordinate[3] or ""
        for role, pattern in _PARTS.items():
            if re.fullmatch(pattern, rest):
                side = coordinate[1] or (
                    rest.split()[-1] if not role and re.search(r"\b([new]|north|east|west|south)$", rest) else ""
                )
                return Column(index, header, key, role, side[:1].upper(), 0, datum[0].strip() if datum else "")
        return None
    unit = header_unit(header)
    unit_words = {word.lower() for word in _words(unit)}
    bare = " ".join(word for word in bare.split() if word not in unit_words)
    if not bare and (unit or text not in ("antenna", "dish", "earth station", "es")):
        return Column(index, header, "diameter", "", unit) if unit.lower() in LENGTH_UNITS and unit else None
    for rank, (target, pattern) in enumerate(_PATTERNS + _TENTATIVE):
        key, _, role = target.partition("/")
        if re.fullmatch(pattern, bare):
            # An elevation in metres or feet is that of the ground.
            if key == "elevation" and unit and unit.lower() in LENGTH_UNITS:
                return None
            if key == "quantity" and unit:
                return None
            return Column(index, header, key, role, unit, rank, is_tentative=rank >= len(_PATTERNS))
    return None


def known_keys() -> list[str]:
    return [key for key in AntennaTable.known_keys() if key != "offset"] + EXTRA_KEYS
