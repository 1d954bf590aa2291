"""What an assessment holds. Shapes are in site metres."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Literal, NamedTuple

from shapely import Geometry

from radhaz_geo.rf.geostationary import Vector
from radhaz_geo.rf.limits import OCCUPATIONAL, PUBLIC, Limit
from radhaz_geo.site import Access, Building, Site
from radhaz_geo.zones.surfaces import Surface

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

    from radhaz_geo.review.beams import Airspace, SideView, Volumes

Verdict = Literal["exceeds", "unverified", "controls-needed", "compliant"]
Severity = Literal["exceeds", "unverified", "controls-needed", "note"]
VERDICTS: tuple[Verdict, ...] = ("exceeds", "unverified", "controls-needed", "compliant")
# A beam less than this far above something of unknown height is not taken to clear it.
UNKNOWN_CLEARANCE_M = 100.0


class Place(NamedTuple):
    """Somewhere people can be, with one kind of access."""

    kind: Literal["ground", "roof", "interior"]
    access: Access
    building: Building | None
    surface: Surface


class Spot(NamedTuple):
    """One connected piece of a zone. `peak` is the highest share of the public limit in it."""

    shape: Geometry
    peak: float
    peak_at_m: Vector
    antennas: tuple[int, ...] = ()


@dataclass(frozen=True, eq=False)
class Zone:
    """`heights_m` are an interior's lowest and highest, above the ground under the building's centre."""

    limit: Limit
    place: Place
    shape: Geometry
    spots: tuple[Spot, ...]
    heights_m: tuple[float, float] | None = None

    @property
    def violation(self) -> bool:
        return self.place.access == "public" or (self.limit != PUBLIC and self.place.access == "controlled")

    @property
    def breaks_own_limit(self) -> bool:
        """Whether this is the very limit that applies to the place. Stricter zones lie within such a one."""
        return (self.limit, self.place.access) in ((PUBLIC, "public"), (OCCUPATIONAL, "controlled"))

    @property
    def worst_spot(self) -> Spot:
        return max(self.spots, key=lambda spot: spot.peak)

    @property
    def peak(self) -> float:
        """As a share of this zone's own limit."""
        return self.worst_spot.peak / self.limit.times_public

    @property
    def antennas(self) -> list[int]:
        return sorted({index for spot in self.spots for index in spot.antennas})


@dataclass(frozen=True)
class Finding:
    """`code`, `message` and `severity` are public. Codes are stable; the wording of messages is not."""

    code: str
    severity: Severity
    message: str
    shape: Geometry
    antennas: tuple[str, ...] = ()
    building: str | None = None
    pointing: str | None = None


class Assumption(NamedTuple):
    origin: Literal["OET-65", "FCC rules", "This product", "Input"]
    text: str


@dataclass(frozen=True, eq=False, repr=False)
class Assessment:
    """`verdict`, `findings` and `zones` are public.

    `scope` says what was not checked. `exposed_from_m` gives, by building index, the height from which one of unknown
    or assumed height would be exposed.
    """

    site: Site
    verdict: Verdict
    headline: str
    scope: str
    findings: tuple[Finding, ...]
    local_zones: tuple[Zone, ...]
    exposed_from_m: dict[int, float]
    assumptions: tuple[Assumption, ...]

    def __repr__(self) -> str:
        return f"<Assessment of {self.site.name!r}: {self.verdict}, {len(self.findings)} findings>"

    @property
    def message(self) -> str:
        """The verdict in words, never without what it leaves out."""
        return f"{self.headline} {self.scope}".strip()

    @cached_property
    def zones(self) -> "GeoDataFrame":
        """The `zone` features of zones.geojson, in WGS84."""
        from radhaz_geo.report.features import zones_frame

        return zones_frame(self)

    @cached_property
    def volumes(self) -> "dict[str, Volumes]":
        from radhaz_geo.review.beams import volumes

        return volumes(self.site)

    @cached_property
    def airspace(self) -> "list[Airspace]":
        from radhaz_geo.review.beams import airspace

        return airspace(self)

    @cached_property
    def side_views(self) -> "list[list[SideView]]":
        """For each antenna."""
        from radhaz_geo.review.beams import side_views

        return [side_views(self, index) for index in range(len(self.site.antennas))]
