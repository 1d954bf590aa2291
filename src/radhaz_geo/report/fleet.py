"""fleet.csv and the index map of a batch."""

from collections import Counter
from dataclasses import asdict, dataclass, fields
from typing import Any

from radhaz_geo._version import __version__
from radhaz_geo.report import style
from radhaz_geo.report.spreadsheet import csv_bytes
from radhaz_geo.rf.geostationary import wrap_deg

ORDER = ("error", "exceeds", "unverified", "controls-needed", "compliant")


@dataclass(frozen=True)
class FleetRow:
    """`map` is relative to fleet.csv. `peak_percent` is the highest in any public place that is over the limit."""

    site: str
    verdict: str
    message: str
    source: str
    peak_percent: float | None = None
    findings: int | None = None
    warnings: int | None = None
    first_warning: str | None = None
    latitude: float | None = None
    longitude: float | None = None
    map: str | None = None

    @staticmethod
    def of(summary: dict[str, Any], source: str, folder: str) -> "FleetRow":
        site, findings = summary["site"], summary["findings"]
        first = next((finding["message"] for finding in findings if finding["severity"] != "note"), "")
        return FleetRow(
            site["name"],
            summary["verdict"],
            f"{summary['message']} {first}".strip(),
            source,
            summary["public_peak_percent"],
            len(findings),
            len(summary["warnings"]),
            min(summary["warnings"], key=lambda warning: not warning.startswith(("row", "antenna")), default=None),
            site["latitude"],
            site["longitude"],
            f"{folder}/map.html",
        )


def worst_first(rows: list[FleetRow]) -> list[FleetRow]:
    """A site that could not be checked comes after those known to exceed."""
    rank = ("exceeds", "error", *ORDER[2:])
    return sorted(rows, key=lambda row: (rank.index(row.verdict), -(row.peak_percent or 0), row.site, row.source))


def tally(rows: list[FleetRow]) -> str:
    counts = Counter(row.verdict for row in rows)
    return ", ".join(f"{counts[verdict]:,} {verdict}" for verdict in ORDER if counts[verdict])


def fleet_files(rows: list[FleetRow], tiles: list[dict[str, str]]) -> dict[str, bytes]:
    from radhaz_geo.report.page import render_page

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
    page = render_page(
        "fleet",
        "Fleet",
        {"sites": sites, "tiles": tiles},
        rows=rows,
        tally=tally(rows),
        colour=style.VERDICT_COLOURS[rows[0].verdict],
        colours=style.VERDICT_COLOURS,
        symbols=style.VERDICT_MARKS,
        version=__version__,
    )
    columns = ["rank", *(field.name for field in fields(FleetRow))]
    ranked = ({"rank": rank} | asdict(row) for rank, row in enumerate(rows, 1))
    return {"index.html": page, "fleet.csv": csv_bytes(columns, ranked)}
