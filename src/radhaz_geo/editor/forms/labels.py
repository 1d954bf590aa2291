"""What the forms call each key. A key that is not here goes by its own name, under "More"."""

from typing import NamedTuple

from radhaz_geo.rf.limits import CONTROLS
from radhaz_geo.rf.radio import METHODS
from radhaz_geo.rf.standards.known import STANDARDS
from radhaz_geo.rf.types.known import TYPES


class Label(NamedTuple):
    """`hint` is an example or the default. Of `choices`, the first is the default, unless it is a `many`."""

    text: str
    hint: str = ""
    is_basic: bool = False
    form: str = "line"
    choices: tuple[str, ...] = ()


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
        "name": Label("Station's name", is_basic=True),
        "position": Label("Position", "paste a pair, or a map's link", True),
        "latitude": Label("Latitude", "38 48 35.2 N", True),
        "longitude": Label("Longitude", "77 03 12.5 W", True),
        "datum": _ANY["datum"]._replace(is_basic=True),
        "units": Label("Show lengths in", "", True, "one", ("both", "ft", "m")),
        "method": Label("Method", "", True, "one", tuple(METHODS)),
        "limits": Label("Limits", "", True, "one", tuple(STANDARDS)),
        "controls": Label("Worker controls in place", "", True, "many", tuple(CONTROLS)),
        "body_height": Label("Height of a person", "2 m"),
        "ambient": Label("Ambient level (% of the public limit)", "20%"),
        "ambient_source": Label("Source of the ambient level", "a survey and its date"),
        "assume_heights": Label("Assume missing heights", form="one", choices=("false", "true")),
    },
    "antenna": _ANY
    | {
        "type": Label("Type", "", True, "one", tuple(TYPES)),
        "diameter": Label("Diameter", "3.8 m", True),
        "frequency": Label("Frequency", "Ku, or 14.25 GHz", True),
        "power": Label("Maximum power", "100 W", True),
        "gain": Label("Transmit gain", "53.2 dBi", True),
        "feed_diameter": Label("Feed diameter", "15 cm", True),
        "mount_height": Label("Centerline height", "10 ft", True),
        "satellite": Label("Satellite", "101W", True),
        "arc": Label("or an arc", "125W to 72W", True),
        "azimuth": Label("or true azimuth", "184", True),
        "elevation": Label("and elevation", "44", True),
        "rim_height": Label("Lower rim height", "4 ft"),
        "min_elevation": Label("Minimum elevation", "5"),
        "no_transmit": Label("No-transmit sectors", "75 to 105 below 25", form="lines"),
        "duty_cycle": Label("Duty cycle", "the maximum in any averaging time"),
        "height": Label("Aperture height"),
        "width": Label("Aperture width"),
        "eirp": Label("EIRP", "73 dBW"),
        "erp": Label("ERP", "500 W"),
        "efficiency": Label("Efficiency", "65%"),
        "line_loss": Label("Line loss", "0.5 dB"),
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
        "height": Label("Height of its floor", "20 ft, or 15 to 25 ft", True),
        "access": Label("Access", "", True, "one", ("", *_ACCESS)),
        "mounted_on": _ANY["mounted_on"]._replace(is_basic=True),
        "overrides": Label("Overrides files", form="one", choices=("false", "true")),
    },
    "building": _ANY
    | {
        "height": Label("Height", "28 ft, or 20 to 35 ft", True),
        "access": Label("Access inside", "", True, "one", _ACCESS),
        "roof_access": Label("Roof access", "", True, "one", _ACCESS),
        "default_height": Label("Default height", "28 ft"),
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
        "contact": Label("Contact, also for the signs", is_basic=True),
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
    "false": "no",
    "true": "yes",
} | {name: f"{words.capitalize()} ({name})" for name, words in CONTROLS.items()}
CHOICE_WORDS |= {key: standard.name for key, standard in STANDARDS.items()}


def label_of(kind: str, key: str) -> str:
    """As that table's form calls it, or else another's."""
    tables = [LABELS.get(kind, {}), *LABELS.values()]
    return next((labels[key].text for labels in tables if key in labels), key.replace("_", " ").capitalize())
