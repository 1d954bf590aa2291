"""The tables of a site file, and the keys of each."""

import difflib
import math
from dataclasses import replace
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, PlainValidator, ValidationError

from radhaz_geo.basics.errors import Faults
from radhaz_geo.basics.phrases import Units
from radhaz_geo.inputs.sitefile import key_values
from radhaz_geo.inputs.sitefile.key_values import Pair, key_of, unknown_key
from radhaz_geo.inputs.values import coordinates, sectors
from radhaz_geo.inputs.values import quantities as q
from radhaz_geo.rf.limits import USUAL_BODY_HEIGHT_M
from radhaz_geo.rf.radio import METHODS, MethodName
from radhaz_geo.rf.sectors import Sector
from radhaz_geo.rf.standards.known import DEFAULT, STANDARDS
from radhaz_geo.rf.standards.standard import Standard
from radhaz_geo.rf.types.known import TYPES
from radhaz_geo.site.remarks import Acceptance

_NO_KEY = Field(exclude=True)
# A gain holds this far from its frequency, as a ratio. A station's receive band lies further off.
_SAME_BAND = 1.12


Text = Annotated[str | None, PlainValidator(key_values.read_optional_text)]
Texts = Annotated[tuple[str, ...], PlainValidator(key_values.read_texts)]
Latitude = Annotated[float | None, PlainValidator(coordinates.latitude_deg)]
Longitude = Annotated[float | None, PlainValidator(coordinates.longitude_deg)]
Datum = Annotated[str | None, PlainValidator(key_values.read_datum)]
Aperture = Annotated[float | None, PlainValidator(q.LENGTH.within(0.05, 150))]
Height = Annotated[float | None, PlainValidator(q.HEIGHT)]
YesOrNo = Annotated[bool, PlainValidator(lambda value: key_values.read_yes_or_no(value))]
Loss = Annotated[float, PlainValidator(q.LOSS)]
Unit = Annotated[float | None, PlainValidator(q.length_unit_m)]
Access = Annotated[
    Literal["public", "controlled", "none"], PlainValidator(key_values.choice("public", "controlled", "none"))
]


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
    body_height: Annotated[float, PlainValidator(q.LENGTH.within(0.5, 10))] = USUAL_BODY_HEIGHT_M
    method: Annotated[MethodName, PlainValidator(key_values.choice(*METHODS))] = "oet65"
    units: Annotated[Units, PlainValidator(key_values.read_units)] = "both"
    controls: Annotated[tuple[str, ...], PlainValidator(key_values.read_controls)] = ()
    limits: Annotated[str | None, PlainValidator(key_values.choice(*STANDARDS))] = None
    ambient: Annotated[float, PlainValidator(key_values.read_ambient)] = 0.0
    ambient_source: Text = None
    assume_heights: YesOrNo = False
    accept: Annotated[tuple[Acceptance, ...], PlainValidator(key_values.read_acceptances)] = ()

    @property
    def standard(self) -> Standard:
        return STANDARDS[self.limits] if self.limits else DEFAULT


class AntennaTable(SiteFileTable):
    """`family` is, for one of the antennas that `offsets` stands for, the name that they share.

    `other_band_hz` is the frequency that the gain is stated at, where that is not the one it transmits on.
    `band` and `satellite_name` are the names that `frequency` and `satellite` were given by.
    `filed_angles` are the azimuth and the elevation that a license gives for each end of its arc.
    """

    family: Annotated[str | None, _NO_KEY] = None
    other_band_hz: Annotated[float | None, _NO_KEY] = None
    band: Annotated[str | None, _NO_KEY] = None
    satellite_name: Annotated[str, _NO_KEY] = ""
    filed_angles: Annotated[tuple[Pair, ...], _NO_KEY] = ()
    name: Text = None
    operator: Text = None
    model: Text = None
    third_party: YesOrNo = False
    type: Annotated[str, PlainValidator(key_values.read_antenna_type)] = "dish"
    exclusive: Text = None
    diameter: Aperture = None
    width: Aperture = None
    height: Aperture = None
    shape: Annotated[str | None, PlainValidator(key_values.choice("ellipse", "rectangle"))] = None
    frequency: Annotated[tuple[float, ...] | None, PlainValidator(q.frequencies_hz)] = None
    power: Annotated[float | None, PlainValidator(q.POWER)] = None
    eirp: Annotated[float | None, PlainValidator(q.EIRP)] = None
    erp: Annotated[float | None, PlainValidator(key_values.read_erp_as_eirp_w)] = None
    radome: Annotated[
        bool, PlainValidator(lambda value: key_values.read_yes_or_no(value, "; a radome's loss is radome_loss"))
    ] = False
    max_scan: Annotated[float | None, PlainValidator(q.ELEVATION.within(0, 85))] = None
    length: Annotated[float | None, PlainValidator(q.LENGTH.within(0, 150))] = None
    reflection: Annotated[float | None, PlainValidator(replace(q.COUNT, kind="a factor", high=4, example="2.56"))] = (
        None
    )
    line_loss: Loss = 0.0
    radome_loss: Loss = 0.0
    carriers: Annotated[int, PlainValidator(key_values.read_whole)] = 1
    quantity: Annotated[int, PlainValidator(lambda value: key_values.read_whole(value, 1e9))] = 1
    duty_cycle: Annotated[float, PlainValidator(q.FRACTION)] = 1.0
    gain: Annotated[float | None, PlainValidator(q.GAIN.within(-20, 100))] = None
    efficiency: Annotated[float | None, PlainValidator(q.FRACTION)] = None
    feed_diameter: Annotated[float | None, PlainValidator(q.LENGTH.within(0.002, 150))] = None
    feed_distance: Annotated[float | None, PlainValidator(q.LENGTH.within(0.01, 150))] = None
    sidelobes: Text = None
    azimuth: Annotated[tuple[float, ...] | None, PlainValidator(key_values.read_range(q.AZIMUTH))] = None
    elevation: Annotated[
        tuple[float, ...] | None, PlainValidator(key_values.read_range(q.ELEVATION.within(-90, 90)))
    ] = None
    satellite: Annotated[float | None, PlainValidator(coordinates.slot_deg)] = None
    arc: Annotated[Pair | None, PlainValidator(key_values.read_arc)] = None
    min_elevation: Annotated[float | None, PlainValidator(q.ELEVATION)] = None
    no_transmit: Annotated[tuple[Sector, ...], PlainValidator(sectors.read_sectors)] = ()
    mount_height: Height = None
    rim_height: Height = None
    mounted_on: Text = None
    offset: Annotated[Pair | None, PlainValidator(key_values.OFFSET)] = None
    offsets: Annotated[tuple[Pair, ...] | None, PlainValidator(key_values.read_positions)] = None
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
    offsets: Annotated[tuple[Pair, ...] | None, PlainValidator(key_values.read_ring(key_values.OFFSET))] = None
    coordinates: Annotated[tuple[Pair, ...] | None, PlainValidator(key_values.read_ring(key_values.LON_LAT))] = None
    file: Text = None
    layer: Texts = ()
    feature: Texts = ()
    crs: Text = None
    name_field: Text = None


class BuildingTable(ShapeTable):
    height: Annotated[Pair | None, PlainValidator(key_values.building_heights_m)] = None
    default_height: Annotated[float | None, PlainValidator(key_values.BUILDING_HEIGHT)] = None
    roof: Annotated[str | None, PlainValidator(key_values.choice("flat"))] = None
    overrides: YesOrNo = False
    lattice: YesOrNo = False
    height_field: Text = None
    height_unit: Unit = None
    access: Access = "public"
    roof_access: Access = "public"
    attenuation: Annotated[float, PlainValidator(q.LOSS.within(0, 200))] = 0.0


class PlatformTable(BuildingTable):
    """It is read as a building with a level roof, and has no keys for what is under its floor."""

    mounted_on: Text = None
    roof: Annotated[str | None, _NO_KEY] = "flat"
    roof_access: Annotated[Access, _NO_KEY] = "public"
    attenuation: Annotated[float, _NO_KEY] = 0.0
    lattice: Annotated[bool, _NO_KEY] = False


class FenceTable(ShapeTable):
    proposed: Annotated[bool | None, PlainValidator(lambda value: key_values.read_yes_or_no(value))] = None
    access: Annotated[Literal["controlled", "none"], PlainValidator(key_values.choice("controlled", "none"))] = (
        "controlled"
    )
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
    page: Annotated[int, PlainValidator(key_values.read_whole)] = 1
    corners: Annotated[tuple[Pair, Pair] | None, PlainValidator(key_values.read_two_places)] = None


class InventoryTable(SiteFileTable):
    file: Text = None
    sheet: Text = None
    columns: Annotated[dict[str, Any] | None, PlainValidator(key_values.read_table)] = None
    defaults: Annotated[dict[str, Any] | None, PlainValidator(key_values.read_table)] = None


class FilingTable(SiteFileTable):
    applicant: Text = None
    call_sign: Text = None
    file_number: Text = None
    exhibit: Text = None
    prepared_by: Text = None
    contact: Text = None
    date: Text = None
    measures: Texts = ()
    introduction: Annotated[tuple[str, ...], PlainValidator(key_values.read_paragraphs)] = ()
    qualifications: Annotated[tuple[str, ...], PlainValidator(key_values.read_paragraphs)] = ()
    logo: Text = None
    photographs: Annotated[tuple[tuple[str, str], ...], PlainValidator(key_values.read_photographs)] = ()
