"""The tables and keys of a site file. Values are converted here, once, to metres, watts, hertz, dB and degrees."""

import datetime
import difflib
import math
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, PlainValidator, ValidationError

from radhaz_geo.basics import caps
from radhaz_geo.basics.errors import Faults, InputError
from radhaz_geo.basics.phrases import Units, listing, printable, quoted
from radhaz_geo.inputs.values import coordinates, sectors
from radhaz_geo.inputs.values import quantities as q
from radhaz_geo.rf.limits import CONTROLS
from radhaz_geo.rf.radio import METHODS, MethodName
from radhaz_geo.rf.sectors import Sector
from radhaz_geo.rf.standards.known import DEFAULT, STANDARDS
from radhaz_geo.rf.standards.standard import Standard
from radhaz_geo.rf.types.known import TYPES
from radhaz_geo.site.remarks import Acceptance

Pair = tuple[float, float]
_NO_KEY = Field(exclude=True)
# A gain holds this far from its frequency, as a ratio. A station's receive band lies further off.
_SAME_BAND = 1.12


def key_of(written: str) -> str:
    return re.sub(r"[\s-]+", "_", written.strip().lower())


def unknown_key(written: str, known: list[str]) -> str:
    nearest = difflib.get_close_matches(key_of(written)[:60], known, 1, 0)[0]
    return f"unknown key {quoted(written)}. The nearest known one is {quoted(nearest)}."


def _text(value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | float | datetime.date) or not str(value).strip():
        raise InputError(f"{quoted(value)} is not a text. Write one, in quotes.")
    if len(str(value)) > 2000:
        raise InputError("the text is longer than the limit of 2,000 characters. Shorten it.")
    return printable(str(value)).strip()


def _optional_text(value: object) -> str | None:
    return None if isinstance(value, str) and not value.strip() else _text(value)


def _texts(value: object) -> tuple[str, ...]:
    return tuple(map(_text, value if isinstance(value, list) else [value]))


def _paragraphs(value: object) -> tuple[str, ...]:
    """A list of them, or one text with empty lines between them."""
    texts = value if isinstance(value, list) else re.split(r"\n\s*\n", value) if isinstance(value, str) else [value]
    if len(texts) > caps.PARAGRAPHS:
        raise InputError(f"{len(texts):,} paragraphs are over the limit of {caps.PARAGRAPHS}. Shorten it.")
    return tuple(" ".join(text.split()) for text in map(_optional_text, texts) if text)


def _photographs(value: object) -> tuple[tuple[str, str], ...]:
    """The file and the caption of each. A text such as `yard.jpg: From the gate` stands for a table."""
    example = 'Write it like [{ file = "yard.jpg", caption = "From the gate" }].'
    found = []
    for written in value if isinstance(value, list) else [value]:
        if isinstance(written, str):
            written = dict(zip(("file", "caption"), written.split(": ", 1), strict=False))
        keys = {key_of(key): own for key, own in written.items()} if isinstance(written, dict) else {}
        if "file" not in keys or keys.keys() - {"file", "caption"}:
            raise InputError(f"{quoted(written)} is not a photograph. {example}")
        found.append((_text(keys["file"]), _optional_text(keys.get("caption", "")) or ""))
    if len(found) > caps.PHOTOGRAPHS:
        raise InputError(f"{len(found):,} are over the limit of {caps.PHOTOGRAPHS}. Leave some out.")
    return tuple(found)


def choice(*names: str) -> Callable[[object], str]:
    def choose(value: object) -> str:
        for name in names:
            if q.unit_key(name) == q.unit_key(_text(value)):
                return name
        raise InputError(f"{quoted(value)} is not known. Write {listing([quoted(n) for n in names], last='or')}.")

    return choose


def _datum(value: object) -> str:
    short = {"83": "NAD83", "27": "NAD27", "84": "WGS84", "nad1983": "NAD83", "nad1927": "NAD27", "wgs1984": "WGS84"}
    return short.get(q.unit_key(_text(value))) or choice("WGS84", "NAD83", "NAD27")(value)


def _pair(first: Callable[[object], float], second: Callable[[object], float], form: str) -> Callable[[object], Pair]:
    def read(value: object) -> Pair:
        if not isinstance(value, list) or len(value) != 2:
            raise InputError(f"{quoted(value)} is not a pair. Write {form}.")
        return first(value[0]), second(value[1])

    return read


def _ring(corner: Callable[[object], Pair]) -> Callable[[object], tuple[Pair, ...]]:
    def read(value: object) -> tuple[Pair, ...]:
        if not isinstance(value, list) or not 3 <= len(value) <= caps.SHAPE_VERTICES:
            raise InputError(
                f"a shape needs from 3 to {caps.SHAPE_VERTICES:,} corners. Write it like [[0, 0], [9, 0], [9, 9]]."
            )
        return tuple(map(corner, value))

    return read


def _two_places(value: object) -> tuple[Pair, Pair]:
    if not isinstance(value, list) or len(value) != 2:
        raise InputError("give the sheet's lower left and lower right corners, each as [longitude, latitude].")
    return _LON_LAT(value[0]), _LON_LAT(value[1])


def _range(read: Callable[[object], float]) -> Callable[[object], tuple[float, ...]]:
    return lambda value: tuple(map(read, q.ends(value)))


def _arc(value: object) -> Pair:
    if isinstance(value, str):
        value = re.split(r"(?i) to |(?<=[ewl.]) ?[-–] ?", value)
    return _pair(coordinates.slot_deg, coordinates.slot_deg, '["139W", "72W"]')(value)


def _whole(value: object, most: float = q.COUNT.high) -> int:
    if (number := q.COUNT.within(1, most)(value)) % 1:
        raise InputError(f"{quoted(value)} is not a whole number. Write how many there are.")
    return int(number)


def _yes_or_no(value: object, hint: str = "") -> bool:
    answers = dict.fromkeys(("true", "yes", "y", "x", "1"), True) | dict.fromkeys(("false", "no", "n", "0"), False)
    if (answer := answers.get(str(value).strip().lower())) is None:
        raise InputError(f"{quoted(value)} is neither true nor false. Write one{hint}.")
    return answer


def _antenna_type(value: object) -> str:
    return choice(*TYPES)("offset-dish" if q.unit_key(_text(value)) == "offset" else value)


def _positions(value: object) -> tuple[Pair, ...]:
    """A list of pairs or, as in a spreadsheet's cell, a text like `0, 0; 5, 0`."""
    if isinstance(value, str):
        pairs = re.split(r"[\])]\s*[,;]?\s*[\[(]|;", value.strip("[]() ;"))
        value = [pair.split(",") if "," in pair else pair.split() for pair in pairs]
    if not isinstance(value, list) or not 1 <= len(value) <= caps.ANTENNAS:
        raise InputError(f"give from 1 to the limit of {caps.ANTENNAS:,} positions, like [[0, 0], [5, 0]].")
    return tuple(map(_OFFSET, value))


def _erp_as_eirp_w(value: object) -> float:
    """ERP counts from a dipole, whose gain is 2.15 dBi."""
    return replace(q.EIRP, kind="an ERP", example='"500 W"')(value) * 10**0.215


def _table(value: object) -> dict[str, Any]:
    if not isinstance(value, dict):
        raise InputError(f'{quoted(value)} is not a table. Write it like {{ diameter = "..." }}.')
    return value


def _units(value: object) -> str:
    spellings = dict.fromkeys(("feet", "foot"), "ft") | dict.fromkeys(("metres", "meters", "metric"), "m")
    return spellings.get(q.unit_key(_text(value))) or choice("m", "ft", "both")(value)


def _controls(value: object) -> tuple[str, ...]:
    listed = value.split(",") if isinstance(value, str) else value if isinstance(value, list) else [value]
    return tuple(dict.fromkeys(map(choice(*CONTROLS), listed)))


def accept_key(written: str) -> tuple[str, str | None]:
    """The code and the subject in a key of `accept`, such as `unknown-height: Shed`."""
    code, colon, subject = printable(written).partition(":")
    return key_of(code).replace("_", "-"), subject.strip() if colon else None


def _acceptances(value: object) -> tuple[Acceptance, ...]:
    example = 'Write it like { "unknown-height: Shed" = "One story, seen on 2026-05-02." }.'
    if not isinstance(value, dict):
        raise InputError(f"{quoted(value)} gives no reason. {example}")
    found = {}
    for written, reason in value.items():
        if not isinstance(reason, str) or not re.search(r"\w", reason):
            raise InputError(f"{quoted(written)} has no reason in words, which the exhibit prints. {example}")
        found[accept_key(written)] = Acceptance(*accept_key(written), _text(reason), written)
    return tuple(found.values())


def building_heights_m(value: object) -> Pair:
    """The lowest and the highest that a building may be: one height, or a range such as `50-85 ft`."""
    if isinstance(value, str):
        with suppress(InputError):  # 12'-6" is one height
            return _BUILDING_HEIGHT(value), _BUILDING_HEIGHT(value)
    heights_m = [_BUILDING_HEIGHT(end) for end in q.ends(value)]
    if heights_m[0] > heights_m[-1]:
        raise InputError(
            f'{quoted(value)} runs from high to low. Write a range like "50-85 ft", or 12 ft 6 in for one height.'
        )
    return heights_m[0], heights_m[-1]


_BUILDING_HEIGHT = q.HEIGHT.within(0.01, 1000)
_OFFSET = _pair(q.LENGTH, q.LENGTH, "[east, north]")
_LON_LAT = _pair(coordinates.longitude_deg, coordinates.latitude_deg, "[longitude, latitude]")
Text = Annotated[str | None, PlainValidator(_optional_text)]
Texts = Annotated[tuple[str, ...], PlainValidator(_texts)]
Latitude = Annotated[float | None, PlainValidator(coordinates.latitude_deg)]
Longitude = Annotated[float | None, PlainValidator(coordinates.longitude_deg)]
Datum = Annotated[str | None, PlainValidator(_datum)]
Aperture = Annotated[float | None, PlainValidator(q.LENGTH.within(0.05, 150))]
Height = Annotated[float | None, PlainValidator(q.HEIGHT)]
YesOrNo = Annotated[bool, PlainValidator(lambda value: _yes_or_no(value))]
Loss = Annotated[float, PlainValidator(q.LOSS)]
Unit = Annotated[float | None, PlainValidator(q.length_unit_m)]
Access = Annotated[Literal["public", "controlled", "none"], PlainValidator(choice("public", "controlled", "none"))]


class SiteFileTable(BaseModel):
    """`place` names the table in messages. `faulty` holds the keys that were given but could not be read."""

    model_config = ConfigDict(frozen=True, defer_build=True)
    place: Annotated[str, _NO_KEY] = ""
    faulty: Annotated[frozenset[str], _NO_KEY] = frozenset()

    @classmethod
    def known_keys(cls) -> list[str]:
        return [key for key, field in cls.model_fields.items() if not field.exclude]

    @classmethod
    def read(cls, written: dict[str, Any], place: str, faults: Faults) -> Self:
        """Keep what can be read, so that later checks still run."""
        values: dict[str, Any] = {}
        faulty, known = set(), cls.known_keys()
        for name, value in written.items():
            if key_of(name) not in known:
                faults.add(place, unknown_key(name, known))
                faulty.update(set(difflib.get_close_matches(key_of(name)[:60], known, 1, 0.75)) - set(written))
            elif key_of(name) in values:
                faults.add(place, f"{key_of(name)} is given twice. Remove one.")
            else:
                values[key_of(name)] = value
        try:
            table = cls(**values, place=place, faulty=frozenset(faulty))
        except ValidationError as error:
            for problem in error.errors():
                faulty.add(key := str(problem["loc"][0]))
                faults.add(place, f"{key}: {problem.get('ctx', {}).get('error', problem['msg'])}")
            table = cls(**{k: v for k, v in values.items() if k not in faulty}, place=place, faulty=frozenset(faulty))
        if {"latitude", "longitude"} <= table.model_fields_set:
            with faults.at(place):
                coordinates.refuse_swapped(values["latitude"], values["longitude"])
        return table

    def given(self, *keys: str) -> list[str]:
        return [
            key
            for key in keys
            if key in self.faulty or (key in self.model_fields_set and getattr(self, key) is not None)
        ]


class SiteTable(SiteFileTable):
    name: Text = None
    latitude: Latitude = None
    longitude: Longitude = None
    datum: Datum = None
    body_height: Annotated[float, PlainValidator(q.LENGTH.within(0.5, 10))] = 2.0
    method: Annotated[MethodName, PlainValidator(choice(*METHODS))] = "oet65"
    units: Annotated[Units, PlainValidator(_units)] = "both"
    controls: Annotated[tuple[str, ...], PlainValidator(_controls)] = ()
    limits: Annotated[str | None, PlainValidator(choice(*STANDARDS))] = None
    assume_heights: YesOrNo = False
    accept: Annotated[tuple[Acceptance, ...], PlainValidator(_acceptances)] = ()

    @property
    def standard(self) -> Standard:
        return STANDARDS[self.limits] if self.limits else DEFAULT


class AntennaTable(SiteFileTable):
    """`family` is, for one of the antennas that `offsets` stands for, the name that they share.

    `other_band_hz` is the frequency that the gain is stated at, where that is not the one it transmits on.
    `band` and `satellite_name` are the names that `frequency` and `satellite` were given by.
    """

    family: Annotated[str | None, _NO_KEY] = None
    other_band_hz: Annotated[float | None, _NO_KEY] = None
    band: Annotated[str | None, _NO_KEY] = None
    satellite_name: Annotated[str, _NO_KEY] = ""
    name: Text = None
    operator: Text = None
    model: Text = None
    type: Annotated[str, PlainValidator(_antenna_type)] = "dish"
    exclusive: Text = None
    diameter: Aperture = None
    width: Aperture = None
    height: Aperture = None
    shape: Annotated[str | None, PlainValidator(choice("ellipse", "rectangle"))] = None
    frequency: Annotated[tuple[float, ...] | None, PlainValidator(q.frequencies_hz)] = None
    power: Annotated[float | None, PlainValidator(q.POWER)] = None
    eirp: Annotated[float | None, PlainValidator(q.EIRP)] = None
    erp: Annotated[float | None, PlainValidator(_erp_as_eirp_w)] = None
    radome: Annotated[bool, PlainValidator(lambda value: _yes_or_no(value, "; a radome's loss is radome_loss"))] = False
    max_scan: Annotated[float | None, PlainValidator(q.ELEVATION.within(0, 85))] = None
    length: Annotated[float | None, PlainValidator(q.LENGTH.within(0, 150))] = None
    reflection: Annotated[float | None, PlainValidator(replace(q.COUNT, kind="a factor", high=4, example="2.56"))] = (
        None
    )
    line_loss: Loss = 0.0
    radome_loss: Loss = 0.0
    carriers: Annotated[int, PlainValidator(_whole)] = 1
    quantity: Annotated[int, PlainValidator(lambda value: _whole(value, 1e9))] = 1
    duty_cycle: Annotated[float, PlainValidator(q.FRACTION)] = 1.0
    gain: Annotated[float | None, PlainValidator(q.GAIN.within(-20, 100))] = None
    efficiency: Annotated[float | None, PlainValidator(q.FRACTION)] = None
    feed_diameter: Annotated[float | None, PlainValidator(q.LENGTH.within(0.002, 150))] = None
    feed_distance: Annotated[float | None, PlainValidator(q.LENGTH.within(0.01, 150))] = None
    sidelobes: Text = None
    azimuth: Annotated[tuple[float, ...] | None, PlainValidator(_range(q.AZIMUTH))] = None
    elevation: Annotated[tuple[float, ...] | None, PlainValidator(_range(q.ELEVATION.within(-90, 90)))] = None
    satellite: Annotated[float | None, PlainValidator(coordinates.slot_deg)] = None
    arc: Annotated[Pair | None, PlainValidator(_arc)] = None
    min_elevation: Annotated[float | None, PlainValidator(q.ELEVATION)] = None
    no_transmit: Annotated[tuple[Sector, ...], PlainValidator(sectors.read_sectors)] = ()
    mount_height: Height = None
    rim_height: Height = None
    mounted_on: Text = None
    offset: Annotated[Pair | None, PlainValidator(_OFFSET)] = None
    offsets: Annotated[tuple[Pair, ...] | None, PlainValidator(_positions)] = None
    latitude: Latitude = None
    longitude: Longitude = None
    datum: Datum = None

    @classmethod
    def read(cls, written: dict[str, Any], place: str, faults: Faults) -> Self:
        """Of gains at several frequencies, as in `49.5 dBi @ 28 GHz`, the highest in its band counts."""
        table, texts = super().read(written, place, faults), {key_of(key): value for key, value in written.items()}
        if table.frequency:
            table = table.model_copy(update={"band": q.band_named(texts["frequency"])})
        if table.satellite is not None:
            table = table.model_copy(update={"satellite_name": coordinates.name_and_slot(texts["satellite"])[0]})
        if table.gain is None or not (edges_hz := table.frequency):
            return table
        if not (stated := q.gains_at(texts["gain"])):
            return table
        if near := [dbi for dbi, hz in stated if edges_hz[0] / _SAME_BAND <= hz <= edges_hz[-1] * _SAME_BAND]:
            return table.model_copy(update={"gain": max(near)})
        gain_dbi, at_hz = min(stated, key=lambda pair: abs(math.log(pair[1] / edges_hz[-1])))
        return table.model_copy(update={"gain": gain_dbi, "other_band_hz": at_hz})

    @property
    def has_aperture(self) -> bool:
        return TYPES[self.type].has_aperture

    @property
    def stated_eirp_w(self) -> float | None:
        return max(self.eirp or 0, self.erp or 0) or None


class ShapeTable(SiteFileTable):
    name: Text = None
    offsets: Annotated[tuple[Pair, ...] | None, PlainValidator(_ring(_OFFSET))] = None
    coordinates: Annotated[tuple[Pair, ...] | None, PlainValidator(_ring(_LON_LAT))] = None
    file: Text = None
    layer: Texts = ()
    feature: Texts = ()
    crs: Text = None
    name_field: Text = None


class BuildingTable(ShapeTable):
    height: Annotated[Pair | None, PlainValidator(building_heights_m)] = None
    default_height: Annotated[float | None, PlainValidator(_BUILDING_HEIGHT)] = None
    roof: Annotated[str | None, PlainValidator(choice("flat"))] = None
    overrides: YesOrNo = False
    height_field: Text = None
    height_unit: Unit = None
    access: Access = "public"
    roof_access: Access = "public"
    attenuation: Annotated[float, PlainValidator(q.LOSS.within(0, 200))] = 0.0


class PlatformTable(BuildingTable):
    """It is read as a building with a level roof, and has no keys for what is under its floor."""

    mounted_on: Text = None
    roof: Annotated[str | None, _NO_KEY] = "flat"
    overrides: Annotated[bool, _NO_KEY] = False
    roof_access: Annotated[Access, _NO_KEY] = "public"
    attenuation: Annotated[float, _NO_KEY] = 0.0


class FenceTable(ShapeTable):
    proposed: Annotated[bool | None, PlainValidator(lambda value: _yes_or_no(value))] = None
    access: Annotated[Literal["controlled", "none"], PlainValidator(choice("controlled", "none"))] = "controlled"
    mounted_on: Text = None


class TerrainTable(SiteFileTable):
    file: Texts = ()
    unit: Unit = None
    crs: Text = None
    bare_earth: YesOrNo = False


class ImageryTable(SiteFileTable):
    file: Text = None
    crs: Text = None
    credit: Text = None


class PlanTable(SiteFileTable):
    file: Text = None
    page: Annotated[int, PlainValidator(_whole)] = 1
    corners: Annotated[tuple[Pair, Pair] | None, PlainValidator(_two_places)] = None


class InventoryTable(SiteFileTable):
    file: Text = None
    sheet: Text = None
    columns: Annotated[dict[str, Any] | None, PlainValidator(_table)] = None
    defaults: Annotated[dict[str, Any] | None, PlainValidator(_table)] = None


class FilingTable(SiteFileTable):
    applicant: Text = None
    call_sign: Text = None
    file_number: Text = None
    exhibit: Text = None
    prepared_by: Text = None
    contact: Text = None
    date: Text = None
    measures: Texts = ()
    introduction: Annotated[tuple[str, ...], PlainValidator(_paragraphs)] = ()
    qualifications: Annotated[tuple[str, ...], PlainValidator(_paragraphs)] = ()
    logo: Text = None
    photographs: Annotated[tuple[tuple[str, str], ...], PlainValidator(_photographs)] = ()
