"""From an antenna's pointing keys to a Pointing."""

from dataclasses import replace

from radhaz_geo.basics import phrases
from radhaz_geo.basics.errors import InputError
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.sitefile.schema import AntennaTable
from radhaz_geo.rf import limits
from radhaz_geo.rf.geostationary import direction, look_angles_deg, separation_deg
from radhaz_geo.rf.pointing import AGREEMENT_DEG, EVERY_DIRECTION, Arc, Pointing, Window
from radhaz_geo.rf.sectors import sectors_in_words
from radhaz_geo.rf.standards.standard import Standard
from radhaz_geo.rf.types.known import TYPES

POINTING_KEYS = ("azimuth", "elevation", "satellite", "arc")
# A license often gives its angles in whole degrees.
_FILED_ROUNDING_DEG = 1.0
Position = tuple[float, float]


def is_whole(table: AntennaTable) -> bool:
    return bool(table.given("satellite", "arc") or (table.azimuth and table.elevation))


def read_pointing(table: AntennaTable, position_deg: Position | None, standard: Standard, journal: Journal) -> Pointing:
    """`position_deg` is the antenna's latitude and longitude, which a satellite or an arc needs."""
    name, has_beam = table.family or table.name or "", table.has_aperture or table.sidelobes
    if table.no_transmit and not has_beam:
        journal.warn(
            phrases.antennas([name]),
            "without a pattern its full gain counts in every direction, so no_transmit changes nothing.",
        )
    if table.no_transmit and has_beam:
        journal.read_antenna_as(name, f"there is no transmission at {sectors_in_words(table.no_transmit)}.", "other")
    for sector in (sector for sector in table.no_transmit if has_beam and 180 < sector.span_deg < 360):
        first, last = sector.edges_deg
        journal.warn_of_antenna(
            name,
            f"its no-transmit sector from {first:g}° to {last:g}° is {sector.width_in_words}, over half the horizon.",
            f"A sector runs clockwise. For the {phrases.degrees(360 - sector.span_deg)} between those azimuths, write "
            f'"{last:g} to {first:g}".',
        )
    if not has_beam and not is_whole(table):
        return EVERY_DIRECTION
    parts: list[Window | Arc] = []
    if table.satellite is not None or table.arc:
        if position_deg is None:
            raise InputError(
                "a satellite or an arc needs the station's position. Add latitude and longitude to [site], "
                "or give an elevation range instead."
            )
        if table.satellite is not None:
            parts.append(replace(satellite_window(table.satellite, position_deg), satellite=table.satellite_name))
        if table.arc:
            parts.append(_arc(table.arc, table.min_elevation, position_deg))
        parts += _filed_angles(table, Pointing(tuple(parts)), name, journal)
    if table.min_elevation is not None and not table.arc:
        raise InputError("min_elevation goes with arc. Without one, give a range such as elevation = [10, 90].")
    if table.azimuth or table.elevation or not parts:
        stated = _window(table)
        if parts and stated.is_fixed:
            miss_deg = separation_deg(stated.lowest, Pointing(tuple(parts)).nearest(direction(*stated.lowest)))
            if miss_deg > AGREEMENT_DEG:
                journal.warn_of_antenna(
                    name,
                    f"the stated angles ({stated.describe()}) disagree with {parts[0].describe()} by "
                    f"{miss_deg:.1f}°. Both are covered.",
                    "Correct the one that is wrong.",
                )
        parts.insert(0, stated)
    pointing = Pointing(tuple(parts)).without(table.no_transmit if has_beam else ())
    if not pointing.parts:
        raise InputError(
            f"no_transmit covers all of its pointing ({pointing.travel.describe()}), so it would never transmit. "
            "A sector runs clockwise from its first azimuth: check their order."
        )
    lowest_deg = pointing.lowest[1]
    is_earth_station = TYPES[table.type].is_aimed and not table.third_party
    if standard.rules and lowest_deg < standard.rules.least_elevation_deg - 1e-6 and is_earth_station:
        text = f"the antenna points as low as {phrases.degrees(lowest_deg)}. {standard.rules.elevation_note}"
        journal.warn_of_antenna(name, text)
    return pointing


def _filed_angles(table: AntennaTable, orbit: Pointing, name: str, journal: Journal) -> list[Window]:
    """Return those of a license's look angles that miss its arc, so that both are covered."""
    windows = []
    for azimuth_deg, elevation_deg in dict.fromkeys(table.filed_angles):
        nearest = orbit.nearest(direction(azimuth_deg, elevation_deg))
        miss_deg = separation_deg((azimuth_deg, elevation_deg), nearest)
        if miss_deg > AGREEMENT_DEG and elevation_deg >= (table.min_elevation or 0):
            windows.append(Window(azimuth_deg % 360, 0, elevation_deg, elevation_deg))
            text = f"the filed angles ({windows[-1].describe()}) miss its arc by {miss_deg:.1f}°. Both are covered."
            if miss_deg > _FILED_ROUNDING_DEG:
                journal.warn_of_antenna(name, text, "Correct the one that is wrong.")
    return windows


def minus_left_out(table: AntennaTable, position_deg: Position) -> str | None:
    """The fault, where only from the west would its satellites be seen. A slot is west only if it was written so."""
    latitude_deg, longitude_deg = position_deg
    slots_deg = [*(table.arc or ()), *([] if table.satellite is None else [table.satellite])]

    def sees(from_deg: float) -> bool:
        return any(look_angles_deg(latitude_deg, from_deg, slot_deg)[1] >= 0 for slot_deg in slots_deg)

    if longitude_deg <= 0 or max(slots_deg, default=0) >= 0 or sees(longitude_deg) or not sees(-longitude_deg):
        return None
    slots, mirrored = (phrases.listing([phrases.slot(sign * own) for own in slots_deg]) for sign in (1, -1))
    return (
        f"longitude: {longitude_deg:.6g} is east of Greenwich, where {slots} would be below the horizon. For a station "
        f"in the Americas, write it with a minus or a W. If it is right, did you mean {mirrored}?"
    )


def satellite_window(slot_deg: float, position_deg: Position) -> Window:
    azimuth_deg, elevation_deg = look_angles_deg(*position_deg, slot_deg)
    if elevation_deg < 0:
        mirrored_deg = look_angles_deg(*position_deg, -slot_deg)[1]
        remedy = "Check its sign, and that of the site's longitude."
        if mirrored_deg >= 0:
            remedy = f"Did you mean {phrases.slot(-slot_deg)} ({-slot_deg:g}), which is {mirrored_deg:.1f}° up?"
        raise InputError(f"satellite {phrases.slot(slot_deg)} is {-elevation_deg:.1f}° below the horizon. {remedy}")
    return Window(azimuth_deg, 0, elevation_deg, elevation_deg, slot_deg)


def _arc(ends_deg: tuple[float, float], min_elevation_deg: float | None, position_deg: Position) -> Arc:
    def between(first_deg: float, second_deg: float) -> Arc:
        west_deg, east_deg = (first_deg, second_deg)[:: 1 if (second_deg - first_deg) % 360 <= 180 else -1]
        floor_deg = limits.LOWEST_ELEVATION_DEG if min_elevation_deg is None else min_elevation_deg
        return Arc(*position_deg, west_deg, (east_deg - west_deg) % 360, floor_deg)

    arc = between(*ends_deg)
    if arc.span_deg == 180 and abs((position_deg[1] - arc.west_deg) % 360) > 180:
        arc = between(*ends_deg[::-1])  # both ways round are equal, so take the side that the station is on
    if not arc.stretches:
        remedy = "Check the slots' signs, and min_elevation."
        if between(-ends_deg[0], -ends_deg[1]).stretches:
            remedy = f"Did you mean {phrases.slot(-ends_deg[0])} to {phrases.slot(-ends_deg[1])}?"
        raise InputError(
            f"no slot of the arc {phrases.slot(ends_deg[0])} to {phrases.slot(ends_deg[1])} is "
            f"{arc.min_elevation_deg:g}° or more above the horizon. {remedy}"
        )
    return arc


def _window(table: AntennaTable) -> Window:
    if not table.azimuth or not table.elevation:
        missing = [key for key in ("azimuth", "elevation") if not table.given(key)]
        raise InputError(
            f"{' and '.join(missing)} {'are' if len(missing) > 1 else 'is'} missing. "
            'Give both angles, or satellite = "105W", or arc = ["139W", "72W"].'
        )
    turn_deg = table.azimuth[-1] - table.azimuth[0]
    span_deg = 360 if abs(turn_deg) >= 360 else turn_deg % 360
    return Window(table.azimuth[0] % 360, span_deg, min(table.elevation), max(table.elevation))
