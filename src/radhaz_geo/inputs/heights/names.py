"""What a field's name says of the height in it."""

import re
from typing import Literal, NamedTuple

from radhaz_geo.basics.phrases import FOOT_M

# top: certainly the top. estimate: a guess at it. partial: a mean or an eave. vague: a height, of who knows what.
# ground: the ground's elevation. level: an elevation, of who knows what. other: certainly not the top.
Role = Literal["top", "estimate", "partial", "vague", "ground", "level", "other", "unrelated"]

# OpenStreetMap, Overture and Microsoft all define these as metres.
METRE_FIELDS = ("height", "building:height", "est_height")


class HeightField(NamedTuple):
    """`unit_m` is the unit of its bare numbers, where that is settled."""

    name: str
    role: Role
    unit_m: float | None = None
    is_above_sea: bool = False
    words: frozenset[str] = frozenset()


def _set(words: str) -> frozenset[str]:
    return frozenset(words.split(" "))


_UNITS_M = (
    dict.fromkeys(_set("m meter meters metre metres"), 1.0)
    | dict.fromkeys(_set("ft feet foot"), FOOT_M)
    | {"dm": 0.1, "cm": 0.01, "mm": 0.001}
)
_HEIGHT = _set("height heights hgt hght ht h hoehe höhe hauteur hoogte altura altezza")
_TOP = _set("max maximum top peak ridge roof rooftop total highest overall")
_NEUTRAL = _set("building bldg bld bldng structure struct measured lidar in of the tags properties attributes value")
_ABOVE_GROUND = _set("agl rel relative")
_SEA = _set("msl amsl asl abs absolute navd ngvd nap aod odn")
_LEVEL = _set("elev elevation z alt altitude")
_GROUND = _set("ground gnd grnd grd grade terrain surf dem dtm")
_LOWEST = _set("min minimum lowest base bottom")
_ESTIMATE = _set("est estimate estimated approx pred predicted modeled modelled ml")
_PARTIAL = _set("mean median med avg ave average mode majority typical eave eaves gutter wall roofbase pctl percentile")
_OTHER = _set(
    "floor floors flr storey story level ceiling ceil basement foundation door clearance parapet tree canopy "
    "err error acc accuracy rmse std stdev sd sigma var variance uncertainty range delta diff conf confidence quality "
    "source src method date year type class code id flag unit units count cells ratio limit allowed permitted zoning"
)
_KNOWN = _HEIGHT | _TOP | _NEUTRAL | _ABOVE_GROUND | _SEA | _LEVEL | _GROUND | _LOWEST | _ESTIMATE | _PARTIAL | _OTHER
_VOCABULARY = sorted(_KNOWN | set(_UNITS_M), key=lambda word: (-len(word), word))
# Published schemas whose names don't tell all: the Ordnance Survey's and the 3D BAG's.
_SCHEMAS = {
    "relhmax": "height max m",
    "relh2": "height eave m",
    "abshmax": "height max msl m",
    "absh2": "height eave msl m",
    "abshmin": "ground elev m",
    "b3_h_maaiveld": "ground elev m",
    "b3_h_dak_max": "height max msl m",
    "b3_h_dak_70p": "height percentile msl m",
    "b3_h_dak_50p": "height percentile msl m",
    "b3_h_dak_min": "height roof min msl m",
}
_REWORDINGS = (
    (r"above[ _]?(ground|grade|terrain)([ _]?level)?", " agl "),
    (r"(above[ _]?)?(mean[ _]?)?sea[ _]?level|above[ _]?sea|navd[ _]?88|ngvd[ _]?29", " msl "),
    (r"(?<![a-z0-9])p[0-9]{2}(?![0-9])|(?<![0-9])[0-9]{2}(p|th|pct)(?![a-z])", " percentile "),
    (r"roof[ _]base", " roofbase "),
    (r"(19|20)[0-9]{2}", " "),
)
_STOREYS = re.compile(
    r"(building|bldg|bld|parking)?(num|no|nr|nb|n|number|total|max)?(of)?"
    r"(levels|floors?|flrs|stories|storeys?|storys?|etagen|etages|geschosse|pisos|plantas)"
    r"(above(ground|grade)?|ag|count|cnt|(?<=s)(no|num))?|numstorie|b3bouwlagen"
)


def _unglued(text: str) -> list[str] | None:
    """`maxcm` is max and cm. None unless all of it is known words."""
    splits: dict[int, list[str]] = {len(text): []}
    for start in reversed(range(len(text))):
        for word in _VOCABULARY:
            if text.startswith(word, start) and start + len(word) in splits:
                splits[start] = [word, *splits[start + len(word)]]
                break
    return splits.get(0)


def _words(name: str) -> list[str]:
    text = _SCHEMAS.get(name.lower()) or re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name[:100]).lower()
    for pattern, plain in _REWORDINGS:
        text = re.sub(pattern, plain, text)
    return [
        word
        for token in re.findall(r"[^\W\d_]+|\d+", text)
        for piece in _unglued(token) or re.split("(height|hgt)", token)
        for word in _unglued(piece) or [piece]
        if word
    ]


def classify(name: str) -> HeightField:
    """A field is the top only if every word of its name is known and none says otherwise."""
    in_order = _words(name)
    units_m = {_UNITS_M[word] for word in in_order[1:] if word in _UNITS_M}
    words = frozenset(in_order[:1] + [word for word in in_order[1:] if word not in _UNITS_M])
    is_above_sea = bool(words & (_SEA | _LEVEL)) and not words & _ABOVE_GROUND
    return HeightField(
        name, _role(words, is_above_sea), units_m.pop() if len(units_m) == 1 else None, is_above_sea, words
    )


def _role(words: frozenset[str], is_above_sea: bool) -> Role:
    is_known, is_of_roof = words <= _KNOWN, bool(words & (_TOP - {"max", "maximum"}))
    if not words & (_HEIGHT | _SEA | _LEVEL | _ABOVE_GROUND):
        return "ground" if is_known and words & _GROUND and words & (_LOWEST | _PARTIAL) else "unrelated"
    if not is_known and not words & (_HEIGHT - {"h"} | {"elev", "elevation"} | _SEA):
        return "unrelated"  # such as z_order and alt_name
    if words & _OTHER:
        return "other"
    if not is_of_roof and (words & _GROUND or (words & _LOWEST and is_above_sea)):
        return "ground" if is_known else "other"
    if words & _LOWEST:
        return "other"
    if words & _PARTIAL:
        return "partial"
    if is_above_sea and not words & (_HEIGHT | _TOP):
        return "level"
    if not is_known or words & _GROUND or not words & (_HEIGHT | _TOP | {"agl"}):
        return "vague"
    return "estimate" if words & _ESTIMATE else "top"


def counts_storeys(name: str) -> bool:
    return bool(_STOREYS.fullmatch(re.sub(r"[^a-z0-9]", "", name.rpartition(".")[2].lower())))
