"""The sets of files that the commands write, by name. Each writer is imported only when it is asked for."""

from typing import TYPE_CHECKING

from radhaz_geo.basics import phrases
from radhaz_geo.report.data.features import fence_features, site_features
from radhaz_geo.report.data.fleet import FleetRow, fleet_csv
from radhaz_geo.report.data.geojson import collection
from radhaz_geo.report.data.summary import json_bytes, summary
from radhaz_geo.review.verdict.assessment import Assessment

if TYPE_CHECKING:
    from radhaz_geo.report.exports.drawing_grid import DrawingGrid
    from radhaz_geo.report.web.basemap import Basemap
    from radhaz_geo.review.fencing.review import FenceReview

EXPORTS = ("png", "kmz", "gpkg", "dxf")


def map_files(assessment: Assessment, basemap: "Basemap", review: "FenceReview | None" = None) -> dict[str, bytes]:
    """summary.json is last: where it is, the set is whole."""
    from radhaz_geo.report.web.map_page import map_page

    with phrases.in_units(assessment.site.units):
        return {
            "map.html": map_page(assessment, basemap, review),
            "zones.geojson": collection(assessment, site_features(assessment)),
            "summary.json": json_bytes(summary(assessment)),
        }


def fleet_files(rows: list[FleetRow], basemap: "Basemap") -> dict[str, bytes]:
    from radhaz_geo.report.web.fleet_page import fleet_page

    return {"index.html": fleet_page(rows, basemap), "fleet.csv": fleet_csv(rows)}


def fence_files(review: "FenceReview", paper: str) -> dict[str, bytes]:
    from radhaz_geo.report.data.fence_files import fence_csv, fence_document, site_file_block
    from radhaz_geo.report.exhibit.signs import signs_pdf

    return {
        "fence.geojson": collection(review.assessment, fence_features(review)),
        "fence.csv": fence_csv(review),
        "fence.toml": site_file_block(review, review.new_enclosures).encode() or b"# No fence is needed.\n",
        "signs.pdf": signs_pdf(review, paper),
        "fence.json": json_bytes(fence_document(review)),
    }


def export_files(review: "FenceReview", kinds: list[str], grid: "DrawingGrid | None") -> dict[str, bytes]:
    files = {}
    if "png" in kinds:
        from radhaz_geo.report.exports.png import plan_png

        files["plan.png"] = plan_png(review)
    if "kmz" in kinds:
        from radhaz_geo.report.exports.kmz import kmz

        files["zones.kmz"] = kmz(review)
    if "gpkg" in kinds:
        from radhaz_geo.report.exports.gpkg import geopackage

        files["zones.gpkg"] = geopackage(review)
    if "dxf" in kinds:
        from radhaz_geo.report.exports.dxf import dxf

        files["zones.dxf"] = dxf(review, grid)
    return files
