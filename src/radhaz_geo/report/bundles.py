"""The sets of files that the commands write, by name. Each writer is imported only when it is asked for."""

from typing import TYPE_CHECKING

from radhaz_geo.report.features import fence_features, site_features
from radhaz_geo.report.geojson import collection
from radhaz_geo.report.summary import json_bytes, summary
from radhaz_geo.review.results import Assessment

if TYPE_CHECKING:
    from radhaz_geo.inputs.crs import DrawingGrid
    from radhaz_geo.report.basemap import Basemap
    from radhaz_geo.review.fence_review import FenceReview

EXPORTS = ("png", "kmz", "gpkg", "dxf")


def map_files(assessment: Assessment, basemap: "Basemap", review: "FenceReview | None" = None) -> dict[str, bytes]:
    """summary.json is last: where it is, the set is whole."""
    from radhaz_geo.report.webmap import map_page

    return {
        "map.html": map_page(assessment, basemap, review),
        "zones.geojson": collection(assessment.site, site_features(assessment)),
        "summary.json": json_bytes(summary(assessment)),
    }


def fence_files(review: "FenceReview") -> dict[str, bytes]:
    from radhaz_geo.report import fence_tables

    return {
        "fence.geojson": collection(review.assessment.site, fence_features(review)),
        "fence.csv": fence_tables.fence_csv(review),
        "fence.toml": fence_tables.site_file_block(review, review.enclosures).encode() or b"# No fence is needed.\n",
        "fence.json": json_bytes(fence_tables.fence_document(review)),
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
