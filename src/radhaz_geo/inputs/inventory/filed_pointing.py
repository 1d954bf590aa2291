"""The pointing as license tables give it: the two ends of an arc, and the look angles toward each."""

from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.inputs.inventory.columns import ANGLE_KEYS, ARC_KEYS
from radhaz_geo.inputs.inventory.row import Row
from radhaz_geo.inputs.values import coordinates, quantities
from radhaz_geo.rf.limits import LOWEST_ELEVATION_DEG

_ENDS = ("west", "east")


def settle_pointing(row: Row) -> None:
    """Replace a row's filed arc and angles with the keys of an antenna."""
    filed = {key: row.values.pop(key) for key in (*ARC_KEYS, *ANGLE_KEYS) if key in row.values}
    try:
        slots = [slot for end in _ENDS if (slot := _slot(filed, end))]
        azimuths_deg, elevations_deg = (
            _angles_deg(filed, "azimuth", quantities.AZIMUTH),
            _angles_deg(filed, "elevation", quantities.ELEVATION),
        )
        if len(slots) == 1:
            raise InputError("only one end of its arc is given. Fill in both sat_arc_east and sat_arc_west.")
    except InputError as error:
        row.faults.append(str(error))
        return
    # A license writes 0 for an elevation that it leaves out.
    elevations_deg = {end: angle_deg for end, angle_deg in elevations_deg.items() if angle_deg}
    if slots:
        _point_at_the_arc(row, slots, azimuths_deg, elevations_deg)
    elif elevations_deg:
        _point_by_the_angles(row, azimuths_deg, list(elevations_deg.values()))


def _slot(filed: dict[str, str], end: str) -> str | None:
    """Return one end of the arc, such as `72 W`. A 0 with no hemisphere is a license's way of leaving it out."""
    longitude, hemisphere = filed.get(f"sat_arc_{end}", ""), filed.get(f"sat_hemi_{end}", "")
    if not hemisphere and not longitude.strip("0., "):
        return None
    if not hemisphere and longitude[-1].upper() not in "EW":
        raise InputError(f"sat_arc_{end}: {quoted(longitude)} has no hemisphere. Give E or W in sat_hemi_{end}.")
    return f"{longitude} {hemisphere}".strip() if longitude else None


def _angles_deg(filed: dict[str, str], name: str, read: quantities.Quantity) -> dict[str, float]:
    angles_deg = {}
    for end in (end for end in _ENDS if f"{name}_{end}" in filed):
        try:
            angles_deg[end] = read(filed[f"{name}_{end}"])
        except InputError as error:
            raise InputError(f"{name}_{end}: {error}") from None
    return angles_deg


def _point_at_the_arc(
    row: Row, slots: list[str], azimuths_deg: dict[str, float], elevations_deg: dict[str, float]
) -> None:
    row.filed_angles = tuple((azimuths_deg[end], elevations_deg[end]) for end in elevations_deg if end in azimuths_deg)
    if slots[0] == slots[1]:
        row.values["satellite"] = slots[0]
        return
    row.values["arc"] = slots
    if (lowest_deg := min(elevations_deg.values(), default=90)) < LOWEST_ELEVATION_DEG:
        row.values.setdefault("min_elevation", lowest_deg)


def _point_by_the_angles(row: Row, azimuths_deg: dict[str, float], elevations_deg: list[float]) -> None:
    """Without an arc, the dish may point anywhere between the azimuths, from the lower elevation up."""
    east_deg, west_deg = azimuths_deg.get("east", 0.0), azimuths_deg.get("west", 0.0)
    if east_deg and east_deg == west_deg and len(set(elevations_deg)) == 1:
        row.values |= {"azimuth": east_deg, "elevation": elevations_deg[0]}
        return
    # From east to west is clockwise only north of the equator. Where the way round is unsure, all are covered.
    is_clockwise = 0 < east_deg <= west_deg and _is_north(row)
    row.values["azimuth"] = [east_deg, west_deg] if is_clockwise else [0, 360]
    row.values["elevation"] = [min(elevations_deg), 90]
    first_deg, last_deg = row.values["azimuth"]
    row.warnings.append(
        f"it has look angles but no arc, so it is taken to point at any azimuth from {first_deg:g}° to {last_deg:g}°, "
        f"and at any elevation from {min(elevations_deg):g}° up."
    )


def _is_north(row: Row) -> bool:
    try:
        return coordinates.latitude_deg(row.values.get("latitude", "0")) > 0
    except InputError:
        return False  # the row's own fault says why
