"""Places and points the antennas."""

import math

import numpy as np

from radhaz_geo.basics import caps, phrases
from radhaz_geo.basics.errors import InputError
from radhaz_geo.inputs.antennas.pointing import POINTING_KEYS, minus_left_out, read_pointing
from radhaz_geo.inputs.antennas.radios import read_transmitter
from radhaz_geo.inputs.geodata import crs
from radhaz_geo.inputs.geodata.surroundings import Surroundings
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.sitefile.schema import AntennaTable
from radhaz_geo.inputs.sitefile.tables import SiteFile
from radhaz_geo.site.model import Antenna
from radhaz_geo.site.remarks import antenna_doubt

_POSITION_KEYS = frozenset({"latitude", "longitude", "datum", "offset"})


def read_antennas(tables: SiteFile, around: Surroundings, unplaced: bool) -> list[Antenna]:
    """The sound antennas, on level ground. For an `unplaced` station, a missing pointing or height is the worst."""
    journal, antennas = around.journal, []
    for table in tables.antennas:
        if unplaced:
            table = _worst_case(table, tables, journal)
        if unplaced or tables.site.assume_heights:
            table = _with_height(table, journal)
        before = len(journal.found)
        transmitter = read_transmitter(table, tables.site, around.folder, journal)
        offset_m, pointing = (0.0, 0.0), None
        with journal.at(table.place):
            offset_m = position_m(table, tables, around)
        lacks_frame = around.frame is None and table.given("satellite", "arc") and (not unplaced or tables.anchor)
        if around.frame and (fault := minus_left_out(table, around.frame.lat_lon(*offset_m))):
            journal.add((table if table.longitude is not None else tables.anchor or table).place, fault)
        elif not table.faulty & {*POINTING_KEYS, "min_elevation", "no_transmit"} and not lacks_frame:
            with journal.at(table.place):
                position_deg = around.frame.lat_lon(*offset_m) if around.frame else None
                pointing = read_pointing(table, position_deg, tables.site.standard, journal)
        # Terminals that are never at one place together need no positions.
        if table.quantity > 1 and not (unplaced and table.exclusive):
            text = (
                f"the quantity is {table.quantity:,}, but only one position is given. Only the antenna at that "
                "position was checked."
            )
            alternative = ", or give exclusive if they never operate side by side" if unplaced else ""
            advice = f"Give offsets, with a position for each antenna{alternative}."
            journal.doubt(antenna_doubt("unplaced-antennas", table.family or table.name or "", text, advice))
        heights = table.given("mount_height", "rim_height")
        if len(heights) != 1:
            cause = "mount_height and rim_height are both given" if heights else "mount_height is missing"
            keys = "(the centerline) or rim_height (the lower rim)" if table.has_aperture else "(the centerline)"
            journal.add(table.place, f"{cause}. Give mount_height {keys}.")
        if transmitter and pointing and not table.faulty and len(journal.found) == before:
            height_m = table.mount_height if table.mount_height is not None else table.rim_height or 0.0
            antenna = Antenna(
                transmitter, pointing, *offset_m, 0.0, height_m, table.mount_height is None, table.mounted_on
            )
            if antenna.mount_height_m < antenna.lip_drop_m(antenna.lowest_tilt_deg) - 0.01:
                journal.warn(
                    table.place,
                    "the lower rim would be below the surface. Check that mount_height is the centerline height.",
                )
            antennas.append(antenna)
    if tables.antennas and all(table.third_party for table in tables.antennas):
        journal.add("", "every antenna is marked third_party. Add the station's own, or remove that key from it.")
    if tables.site.ambient_source and not tables.site.given("ambient"):
        journal.add("[site]", 'ambient_source is given without a level. Add it, such as ambient = "20%".')
    return [] if all(antenna.is_third_party for antenna in antennas) else antennas


def _worst_case(table: AntennaTable, tables: SiteFile, journal: Journal) -> AntennaTable:
    update: dict[str, object] = {}
    if not table.given("satellite", "arc") and (table.has_aperture or table.sidelobes):
        if not table.given("elevation"):
            lowest_deg = 5.0 if table.min_elevation is None else table.min_elevation
            update |= {"elevation": (lowest_deg, 90.0), "min_elevation": None}
            if table.min_elevation is None:
                text = "no elevation angle is given, so any angle from 5° up is assumed."
                journal.doubt(antenna_doubt("placement-assumed", table.name or "", text, "Give elevation."))
        if not table.given("azimuth"):
            # With nothing around it, one direction stands for all.
            alone = not (tables.all_shapes or tables.anchor or table.no_transmit or not _are_alternatives(tables))
            update["azimuth"] = (0.0,) if alone else (0.0, 360.0)
    return table.model_copy(update=update)


def _with_height(table: AntennaTable, journal: Journal) -> AntennaTable:
    if table.given("mount_height", "rim_height"):
        return table
    text = "no height is given, so the antenna is assumed to rest on the ground."
    journal.doubt(antenna_doubt("placement-assumed", table.name or "", text, "Give mount_height."))
    return table.model_copy(update={"rim_height" if table.has_aperture else "mount_height": 0.0})


def _are_alternatives(tables: SiteFile) -> bool:
    return len({(table.exclusive or table.name, table.offset) for table in tables.antennas}) == 1


def position_m(table: AntennaTable, tables: SiteFile, around: Surroundings) -> tuple[float, float]:
    own = table.given("latitude", "longitude")
    if len(own) == 1:
        raise InputError(f"{own[0]} is given alone. Give both latitude and longitude, or an offset.")
    if own and table.given("offset") and not table.family:
        raise InputError("offset and latitude are both given. Keep one position.")
    offset_m, hint = table.offset or (0.0, 0.0), None
    if (
        table.latitude is not None
        and table.longitude is not None
        and around.frame
        and not table.faulty & _POSITION_KEYS
    ):
        lon_lat = np.array([[table.longitude, table.latitude]])
        hint = crs.position_hint(lon_lat[0], around.frame)
        # One place picks the transformation, so that neighbours in one datum move together.
        datum = table.datum or tables.site.datum or "WGS84"
        way = crs.datum_conversion(datum, around.frame.latitude_deg, around.frame.longitude_deg)
        around.note_shift(f"positions in {datum}", way)
        east_m, north_m = way.to_local(around.frame, lon_lat)[0].round(6).tolist()
        offset_m = (east_m + offset_m[0], north_m + offset_m[1])
    if math.hypot(*offset_m) > caps.ANTENNA_OFFSET_M:
        raise InputError(
            f"it is {phrases.distance(math.hypot(*offset_m))} from the site, over the limit of "
            f"{caps.ANTENNA_OFFSET_M / 1000:g} km. {hint or 'Check its position; `batch` maps a list of many sites.'}"
        )
    return offset_m
