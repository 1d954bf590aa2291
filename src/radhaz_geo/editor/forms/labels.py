"""What the forms call each key. A key that is not here goes by its own name, in its form's fold."""

from typing import NamedTuple

from radhaz_geo.basics import phrases
from radhaz_geo.rf.limits import CONTROLS
from radhaz_geo.rf.radio import METHODS
from radhaz_geo.rf.standards.known import STANDARDS
from radhaz_geo.rf.types.known import TYPES


class Label(NamedTuple):
    """`hint` is an example, and `default` what a blank stands for. A `one` defaults to the first of its `choices`."""

    text: str
    hint: str = ""
    is_basic: bool = False
    form: str = "line"
    choices: tuple[str, ...] = ()
    default: str = ""


_ACCESS = ("public", "controlled", "none")
_ANY = {
    "name": Label("Name", is_basic=True),
    "datum": Label("Datum", form="one", choices=("WGS84", "NAD83", "NAD27")),
    "offsets": Label("Corners: east, north", "one on each line", form="lines"),
    "coordinates": Label("Corners: longitude, latitude", "one on each line", form="lines"),
    "file": Label("File", "beside the site file", form="lines"),
    "layer": Label("Layers", "one on each line", form="lines"),
    "feature": Label("Features", "one on each line", form="lines"),
    "crs": Label("Coordinate system", "EPSG:26918"),
    "mounted_on": Label("Mounted on", "a building or platform"),
}
LABELS: dict[str, dict[str, Label]] = {
    "site": {
        "name": Label("Station name", "e.g. Hilltop uplink", True),
        "position": Label("Position", "38.81, -77.05, or a map link", True),
        "latitude": Label("Latitude"),
        "longitude": Label("Longitude"),
        "datum": _ANY["datum"],
        "units": Label("Show lengths in", "", False, "one", ("both", "ft", "m")),
        "method": Label("Method", "", False, "one", tuple(METHODS)),
        "limits": Label("Limits", "", False, "one", tuple(STANDARDS)),
        "controls": Label("Worker controls", "", True, "many", tuple(CONTROLS)),
        "body_height": Label("Height of a person", default="2 m"),
        "ambient": Label("Ambient level", "20%"),
        "ambient_source": Label("Source of the ambient level", "a survey and its date"),
        "assume_heights": Label("Assume missing heights", form="one", choices=("false", "true")),
    },
    "antenna": _ANY
    | {
        "type": Label("Type", "", True, "one", tuple(TYPES)),
        "diameter": Label("Diameter", "", True),
        "frequency": Label("Transmit band", "e.g. Ku, or 14.25 GHz", True),
        "power": Label("Maximum power", "", True),
        "gain": Label("Transmit gain", "", True),
        "feed_diameter": Label("Feed diameter", "", True),
        "mount_height": Label("Centerline height", "", True),
        "satellite": Label("Satellite", "101W", True),
        "arc": Label("Satellite arc", "125W to 72W", True),
        "azimuth": Label("True azimuth", "184, or 120 to 240", True),
        "elevation": Label("Elevation", "44, or 10 to 90", True),
        "rim_height": Label("Lower rim height"),
        "min_elevation": Label("Minimum elevation", default="5°"),
        "no_transmit": Label("No-transmit sectors", "75 to 105 below 25", form="lines"),
        "duty_cycle": Label("Duty cycle", default="100%"),
        "height": Label("Aperture height"),
        "width": Label("Aperture width"),
        "eirp": Label("EIRP"),
        "erp": Label("ERP"),
        "efficiency": Label("Efficiency", "65%"),
        "line_loss": Label("Line loss", default="0 dB"),
        "sidelobes": Label("Sidelobes", "25.209, or a file"),
        "third_party": Label("Third party's antenna", form="one", choices=("false", "true")),
        "exclusive": Label("Exclusive group", "a label"),
        "radome": Label("In a radome", form="one", choices=("false", "true")),
        "datum": Label("Its own datum", form="one", choices=("", *_ANY["datum"].choices)),
        "latitude": Label("Its own latitude"),
        "longitude": Label("Its own longitude"),
        "offset": Label("Offset: east, north", "20 ft, -5 ft"),
        "offsets": Label("Several: east, north", "one on each line", form="lines"),
    },
    "fence": _ANY
    | {
        "access": Label("Access inside", "", True, "one", _ACCESS[1:]),
        "proposed": Label("Proposed", "", True, "one", ("", "false", "true")),
    },
    "platform": _ANY
    | {
        "height": Label("Height of its floor", "20, or 15 to 25", True),
        "access": Label("Access", "", True, "one", ("", *_ACCESS)),
        "mounted_on": _ANY["mounted_on"]._replace(is_basic=True),
        "overrides": Label("Overrides files", form="one", choices=("false", "true")),
    },
    "building": _ANY
    | {
        "height": Label("Height", "28, or 20 to 35", True),
        "access": Label("Access inside", "", True, "one", _ACCESS),
        "roof_access": Label("Roof access", "", True, "one", _ACCESS),
        "default_height": Label("Default height"),
        "height_field": Label("Height field"),
        "height_unit": Label("Unit of the heights"),
        "lattice": Label("Open mast or ladder", form="one", choices=("false", "true")),
        "roof": Label("Roof", form="one", choices=("", "flat")),
        "overrides": Label("Overrides files", form="one", choices=("false", "true")),
    },
    "terrain": {
        "file": _ANY["file"]._replace(is_basic=True),
        "crs": _ANY["crs"],
        "unit": Label("Unit of the heights"),
        "bare_earth": Label("Known to be bare earth", form="one", choices=("false", "true")),
    },
    "imagery": {"file": _ANY["file"]._replace(is_basic=True), "crs": _ANY["crs"]},
    "plan": {
        "file": _ANY["file"]._replace(is_basic=True),
        "corners": Label("Lower corners: longitude, latitude", "left, then right", form="lines"),
    },
    "inventory": {"file": _ANY["file"]._replace(is_basic=True)},
    "filing": {
        "applicant": Label("Applicant", is_basic=True),
        "call_sign": Label("Call sign", is_basic=True),
        "file_number": Label("File number", is_basic=True),
        "exhibit": Label("Exhibit", "A", True),
        "introduction": Label("Introduction", "your own paragraphs, one on each line", form="lines"),
        "qualifications": Label("Preparer's qualifications", form="lines"),
        "logo": Label("Logo", "logo.png"),
        "photographs": Label("Photographs", "yard.jpg: From the gate", form="lines"),
        "prepared_by": Label("Prepared by", is_basic=True),
        "contact": Label("Contact", is_basic=True),
        "date": Label("Date", is_basic=True),
        "measures": Label("Other measures in place", "one on each line", True, "lines"),
    },
}
CHOICE_WORDS = {
    "": "not stated",
    "public": "anyone",
    "controlled": "trained workers",
    "none": "nobody while transmitting",
    "both": "meters and feet",
    "ft": "feet",
    "m": "meters",
    "oet65": "OET Bulletin 65",
    "offset-dish": "offset dish",
    "false": "no",
    "true": "yes",
} | {name: words.capitalize() for name, words in CONTROLS.items()}
CHOICE_WORDS |= {key: phrases.sentence(standard.name) for key, standard in STANDARDS.items()}


def label_of(kind: str, key: str) -> str:
    """As that table's form calls it, or else another's."""
    tables = [LABELS.get(kind, {}), *LABELS.values()]
    return next((labels[key].text for labels in tables if key in labels), key.replace("_", " ").capitalize())


def default_of(kind: str, key: str) -> str:
    """Return in words what a blank field stands for, or nothing if it stands for no one value."""
    label = LABELS[kind].get(key, Label(""))
    first = label.choices[0] if label.form == "one" else ""
    return CHOICE_WORDS.get(first, first) if first else label.default
