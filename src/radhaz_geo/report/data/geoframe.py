"""The zones as a GeoDataFrame."""

from geopandas import GeoDataFrame

from radhaz_geo.report.data.features import zone_feature
from radhaz_geo.report.data.geojson import to_wgs84
from radhaz_geo.review.verdict.assessment import Assessment

_ZONE_COLUMNS = (
    "kind limit limit_mw_cm2 surface access violation building area_m2 peak_percent antennas from_height_m to_height_m"
)


def zones_frame(assessment: Assessment) -> GeoDataFrame:
    features = [zone_feature(assessment, zone) for zone in assessment.local_zones]
    return GeoDataFrame(
        {column: [feature.properties.get(column) for feature in features] for column in _ZONE_COLUMNS.split()},
        geometry=list(to_wgs84(assessment.site, [feature.shape for feature in features])),
        crs="EPSG:4326",
    )
