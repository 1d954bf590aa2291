"""The files that the page offers, as the commands would write them."""

from radhaz_geo.report import bundles
from radhaz_geo.report.web.basemap import Basemap
from radhaz_geo.review.fencing.review import FenceReview

_EXPORTS = {"plan.png": "png", "zones.kmz": "kmz", "zones.gpkg": "gpkg", "zones.dxf": "dxf"}
OFFERED = {
    "exhibit.pdf": "The exhibit",
    "signs.pdf": "Signs to print",
    "map.html": "The map, as one page",
    "plan.png": "The plan, as a picture",
    "fence.csv": "The proposed fence's corners",
    "zones.kmz": "For Google Earth",
    "zones.dxf": "For CAD",
    "zones.gpkg": "For GIS",
    "zones.geojson": "The zones",
    "summary.json": "The findings and figures",
}


def download(name: str, review: FenceReview, basemap: Basemap, paper: str) -> bytes:
    from radhaz_geo.report.data.fence_files import fence_csv
    from radhaz_geo.report.exhibit.document import exhibit_pdf
    from radhaz_geo.report.exhibit.signs import signs_pdf

    if name in _EXPORTS:
        return bundles.export_files(review, [_EXPORTS[name]], None)[name]
    if name.endswith(".pdf"):
        return (exhibit_pdf if name == "exhibit.pdf" else signs_pdf)(review, paper)
    return fence_csv(review) if name == "fence.csv" else bundles.map_files(review.assessment, basemap)[name]
