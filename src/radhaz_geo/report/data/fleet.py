"""The rows of fleet.csv."""

from collections import Counter
from dataclasses import asdict, dataclass, fields
from typing import Any

from radhaz_geo.report.data.spreadsheet import csv_bytes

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
    method: str | None = None
    title: str | None = None

    @staticmethod
    def of(summary: dict[str, Any], source: str, folder: str) -> "FleetRow":
        site, findings = summary["site"], summary["findings"]
        first: dict[str, str] = next((finding for finding in findings if finding["severity"] != "note"), {})
        return FleetRow(
            site["name"],
            summary["verdict"],
            f"{summary['message']} {first.get('message', '')}".strip(),
            source,
            summary["public_peak_percent"],
            len(findings),
            len(summary["warnings"]),
            min(summary["warnings"], key=lambda warning: not warning.startswith(("row", "antenna")), default=None),
            site["latitude"],
            site["longitude"],
            f"{folder}/map.html",
            summary["method"],
            first.get("title"),
        )


def worst_first(rows: list[FleetRow]) -> list[FleetRow]:
    """A site that could not be checked comes after those known to exceed."""
    rank = ("exceeds", "error", *ORDER[2:])
    return sorted(rows, key=lambda row: (rank.index(row.verdict), -(row.peak_percent or 0), row.site, row.source))


def tally(rows: list[FleetRow]) -> str:
    counts = Counter(row.verdict for row in rows)
    return ", ".join(f"{counts[verdict]:,} {verdict}" for verdict in ORDER if counts[verdict])


def fleet_csv(rows: list[FleetRow]) -> bytes:
    columns = ["rank", *(field.name for field in fields(FleetRow))]
    ranked = ({"rank": rank} | asdict(row) for rank, row in enumerate(rows, 1))
    return csv_bytes(columns, ranked)
