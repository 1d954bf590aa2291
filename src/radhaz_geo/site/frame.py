"""The site's own frame: metres east and north in an azimuthal equidistant projection, so north is true."""

from dataclasses import dataclass
from typing import TypeVar

import numpy as np
import shapely
from pyproj import Geod

from radhaz_geo.basics.arrays import Floats
from radhaz_geo.rf.geostationary import wrap_deg

_ELLIPSOID = Geod(ellps="WGS84")
_G = TypeVar("_G")


@dataclass(frozen=True)
class Frame:
    """The local coordinates of a site, centred on a WGS84 position."""

    latitude_deg: float
    longitude_deg: float

    def _origins(self, count: int) -> tuple[Floats, Floats]:
        return np.full(count, self.longitude_deg), np.full(count, self.latitude_deg)

    @property
    def metres_per_degree(self) -> tuple[float, float]:
        """The length of a degree of latitude and of longitude at the origin."""
        (east_deg, _), (_, north_deg) = self.to_lon_lat(np.eye(2)).tolist()
        return 1 / (north_deg - self.latitude_deg), 1 / (east_deg - self.longitude_deg)

    def to_local(self, lon_lat: Floats) -> Floats:
        """Return rows of east and north for rows of longitude and latitude."""
        # Lists of one would be taken for scalars.
        lon, lat = np.vstack([lon_lat, np.zeros((2, 2))]).T
        azimuth_deg, _, distance_m = _ELLIPSOID.inv(*self._origins(len(lon)), lon, lat)
        azimuth = np.radians(azimuth_deg)
        return np.column_stack([distance_m * np.sin(azimuth), distance_m * np.cos(azimuth)])[:-2]

    def to_lon_lat(self, points_m: Floats) -> Floats:
        """Return rows of longitude and latitude. Longitudes continue past ±180°, so that a shape stays in one piece."""
        x, y = np.vstack([points_m, np.zeros((2, 2))]).T
        lon, lat, _ = _ELLIPSOID.fwd(*self._origins(len(x)), np.degrees(np.arctan2(x, y)), np.hypot(x, y))
        return np.column_stack([(lon - self.longitude_deg + 180) % 360 - 180 + self.longitude_deg, lat])[:-2]

    def lat_lon(self, east_m: float, north_m: float) -> tuple[float, float]:
        """Return the latitude and the longitude of one point."""
        lon, lat = self.to_lon_lat(np.array([[east_m, north_m]], dtype=float))[0].tolist()
        return lat, wrap_deg(lon)

    def shapes_to_lon_lat(self, shapes: _G) -> _G:
        """Return shapes in longitude and latitude, with long sides divided so that they stay straight."""
        # A straight side bows in degrees, by 0.3 mm over this length at 45° and more toward the poles.
        longest_m = 100 / max(1.0, abs(np.tan(np.radians(self.latitude_deg)))) ** 0.5
        return shapely.transform(shapely.segmentize(shapes, longest_m), self.to_lon_lat)
