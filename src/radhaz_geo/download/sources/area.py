"""An area to download, in the forms that the services ask for."""

from dataclasses import dataclass
from functools import cached_property

import shapely
from pyproj import Transformer
from shapely import Geometry
from shapely.affinity import translate

from radhaz_geo.basics.shapes import polygonal
from radhaz_geo.inputs.vector.features import Box
from radhaz_geo.site.frame import Frame


@dataclass(frozen=True)
class Area:
    """`shape_m` is convex, and in site metres."""

    frame: Frame
    shape_m: Geometry

    @cached_property
    def shape_deg(self) -> Geometry:
        """In one piece, with longitudes that may pass ±180°."""
        return self.frame.shapes_to_lon_lat(self.shape_m)

    @cached_property
    def on_the_map(self) -> Geometry:
        """Cut at 180°."""
        world = shapely.box(-180, -90, 180, 90)
        cut = shapely.union_all([polygonal(translate(self.shape_deg, turn) & world) for turn in (-360, 0, 360)])
        shapely.prepare(cut)
        return cut

    @property
    def boxes_deg(self) -> list[Box]:
        return [part.bounds for part in shapely.get_parts(self.on_the_map)]

    @property
    def utm_code(self) -> int:
        zone = int((self.frame.longitude_deg + 180) // 6) % 60 + 1
        return (32600 if self.frame.latitude_deg >= 0 else 32700) + zone

    @property
    def utm_box_m(self) -> Box:
        way = Transformer.from_crs(4326, self.utm_code, always_xy=True)
        return shapely.transform(self.shape_deg, way.transform, interleaved=False).bounds

    @property
    def farthest_m(self) -> float:
        return float(shapely.hausdorff_distance(self.shape_m, shapely.Point(0, 0)))

    def within(self, shape_m: Geometry) -> "Area":
        return Area(self.frame, self.shape_m & shape_m)
