"""The index map of a batch."""

from radhaz_geo._version import __version__
from radhaz_geo.report.data.fleet import FleetRow, tally
from radhaz_geo.report.figures import style
from radhaz_geo.report.web.basemap import Basemap
from radhaz_geo.report.web.page import render_page
from radhaz_geo.rf.geostationary import wrap_deg


def fleet_page(rows: list[FleetRow], basemap: Basemap) -> bytes:
    placed = [row for row in rows if row.latitude is not None and row.longitude is not None]
    # A fleet around the Pacific stays in one piece.
    first_deg = (placed[0].longitude or 0) if placed else 0
    sites = [
        {
            "name": row.site,
            "verdict": row.verdict,
            "at": [row.latitude, wrap_deg((row.longitude or 0) - first_deg) + first_deg],
            "map": row.map,
            "colour": style.VERDICT_COLOURS[row.verdict],
            "symbol": style.VERDICT_MARKS[row.verdict],
        }
        for row in placed
    ]
    return render_page(
        "fleet",
        "Fleet",
        {"sites": sites, "tiles": basemap.layers((row.latitude or 0, row.longitude or 0) for row in placed)},
        rows=rows,
        tally=tally(rows),
        colour=style.VERDICT_COLOURS[rows[0].verdict],
        colours=style.VERDICT_COLOURS,
        symbols=style.VERDICT_MARKS,
        version=__version__,
    )
