"""Finds a site's origin."""

from dataclasses import replace

import numpy as np

from radhaz_geo.inputs.geodata import crs
from radhaz_geo.inputs.geodata.surroundings import Surroundings
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.sitefile.tables import SiteFile
from radhaz_geo.site.frame import Frame


def locate(tables: SiteFile, journal: Journal, anywhere: bool) -> tuple[Surroundings, tuple[float, float] | None, str]:
    around = Surroundings(None, crs.Conversion(), LEAST_RADIUS_M, tables.path.parent, journal)
    anchor = tables.anchor
    datum = (anchor and anchor.datum) or tables.site.datum or "WGS84"
    if anchor is None and not anywhere:
        journal.add(
            "[site]",
            "latitude and longitude are missing. Add them, such as latitude = 42.46647 and longitude = -83.23499. "
            "`study` and `exhibit` work without.",
        )
    if anchor is tables.site and len(given := anchor.given("latitude", "longitude")) == 1:
        journal.add("[site]", f"{'longitude' if given == ['latitude'] else 'latitude'} is missing. Add it.")
    if anchor is None or anchor.latitude is None or anchor.longitude is None:
        return around, None, datum
    if abs(anchor.latitude) > 89:
        journal.add(anchor.place, "latitude: within 1° of a pole, north is no use as a reference. Check the latitude.")
        return around, None, datum
    with journal.at(f"{anchor.place}: datum"):
        way = crs.datum_conversion(datum, anchor.latitude, anchor.longitude)
        longitude_deg, latitude_deg = way.forward(np.array([[anchor.longitude, anchor.latitude]]))[0].tolist()
        frame = Frame(latitude_deg, longitude_deg)
        around.note_shift(f"positions in {datum}", way)
        around = replace(
            around, frame=frame, datum=crs.datum_conversion(tables.site.datum or "WGS84", latitude_deg, longitude_deg)
        )
    return around, (anchor.latitude, anchor.longitude), datum


LEAST_RADIUS_M = 2500.0
