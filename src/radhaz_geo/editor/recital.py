"""The values that a result rests on, each in both units, for the user to read over before a download."""

import math
from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from radhaz_geo.basics import phrases
from radhaz_geo.editor.sketch import Sketch
from radhaz_geo.rf.limits import CONTROL_NOUNS
from radhaz_geo.site.model import Antenna, Site

_MOST_ROWS = 30
_Values = tuple[tuple[str, str], ...]


def _of_antenna(antenna: Antenna, feed_diameter_m: float | None) -> _Values:
    transmitter, radio = antenna.transmitter, antenna.transmitter.radio
    power_w, surface = transmitter.stated_power_w, phrases.quoted(antenna.mounted_on) if antenna.mounted_on else ""
    values = {
        "Diameter" if radio.has_aperture else "Length": phrases.length(radio.size_m, decimals=2),
        "Transmit band": phrases.band(*transmitter.band_hz),
        "Maximum power": f"{phrases.figure(power_w)} W ({10 * math.log10(power_w):.1f} dBW)",
        "Carriers": str(transmitter.carriers) if transmitter.carriers > 1 else "",
        "Line loss": f"{transmitter.line_loss_db:g} dB" if transmitter.line_loss_db else "",
        "Duty cycle": f"{100 * transmitter.duty_cycle:g}%" if transmitter.duty_cycle < 1 else "",
        "Transmit gain": f"{radio.gain_dbi:.1f} dBi{', assumed' if radio.gain_from == 'assumed' else ''}",
        "Feed diameter": f"{100 * feed_diameter_m:.3g} cm ({feed_diameter_m / 0.0254:.1f} in)"
        if feed_diameter_m
        else "",
        "Centerline height": f"{phrases.length(antenna.mount_height_m)} above {surface or 'the ground'}",
        "Pointing": antenna.pointing.describe(),
    }
    return tuple((label, text) for label, text in values.items() if text)


def _of_the_site(site: Site, sketch: Sketch) -> _Values:
    def names(files: Iterable[str | None]) -> str:
        return phrases.listing([file.rpartition("/")[2] for file in files if file])

    terrain = sketch.written.terrain
    assert site.frame is not None
    values = [
        ("Position", phrases.position(*site.frame.lat_lon(0, 0))),
        ("Limits", phrases.sentence(site.standard.name)),
        ("Building data", names(table.file for table in sketch.written.buildings) or "none"),
        ("Terrain data", names(terrain.file if terrain else ()) or "none"),
        ("Worker controls", phrases.listing([CONTROL_NOUNS[control] for control in site.controls]) or "none"),
    ]
    for table in (*sketch.written.buildings, *sketch.written.platforms):
        if table.height:
            low_m, high_m = table.height
            height = phrases.length(low_m) if low_m == high_m else phrases.length_range(low_m, high_m)
            values.append(
                (
                    f"Height of {phrases.quoted(table.name) if table.name else names([table.file]) or table.place}",
                    height,
                )
            )
    return tuple(values[:_MOST_ROWS])


def recital(site: Site, sketch: Sketch) -> list[dict[str, Any]]:
    """Return the values under a title for each kind of antenna, and then those of the site."""
    feeds_m, alike = {mount.table.name: mount.table.feed_diameter for mount in sketch.mounts}, defaultdict(list)
    with phrases.in_units("both"):
        for antenna in site.antennas:
            alike[_of_antenna(antenna, feeds_m.get(antenna.name))].append(antenna.label)
        groups = [(phrases.numbered(names), values) for values, names in alike.items()]
        groups.append(("The site", _of_the_site(site, sketch)))
    return [{"title": title, "values": values} for title, values in groups]
