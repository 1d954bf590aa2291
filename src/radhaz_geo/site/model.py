"""The model of a site. Its coordinates are metres east, north and up from the ground at its origin."""

import base64
import dataclasses
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

import numpy as np
import shapely
from shapely import Geometry

from radhaz_geo.basics.arrays import Bools, Shapes
from radhaz_geo.basics.phrases import Units
from radhaz_geo.rf.field import Field, Source, sharing_among
from radhaz_geo.rf.geostationary import direction, separation_deg, wrap_deg
from radhaz_geo.rf.limits import LOWEST_ELEVATION_DEG, PUBLIC, USUAL_BODY_HEIGHT_M, Limit
from radhaz_geo.rf.pointing import EVERY_DIRECTION, Arc, Pointing
from radhaz_geo.rf.radio import MethodName, Radio
from radhaz_geo.rf.standards.standard import Standard
from radhaz_geo.site.buildings import Access, Building, Buildings
from radhaz_geo.site.filing import Filing
from radhaz_geo.site.frame import Frame
from radhaz_geo.site.remarks import Acceptance, Account, DataSource, Doubt, Reading
from radhaz_geo.site.transmitter import Transmitter
from radhaz_geo.zones.ground import Ground

# Filed angles miss the geostationary arc by up to some degrees.
_AT_THE_ORBIT_DEG = 5.0


@dataclass(frozen=True)
class Antenna:
    """One antenna, with its position and its pointing.

    `base_m` is the level of the ground or roof that it stands on. `stated_height_m` is the centerline height or, with
    `height_is_rim`, that of the lower rim. `host` is the identity of the building or platform that it is `mounted_on`.
    """

    transmitter: Transmitter
    pointing: Pointing
    east_m: float
    north_m: float
    base_m: float
    stated_height_m: float
    height_is_rim: bool = False
    mounted_on: str | None = None
    host: int | None = None

    @property
    def name(self) -> str:
        """The name of the antenna, which is unique in its site."""
        return self.transmitter.name

    @property
    def is_third_party(self) -> bool:
        """Whether the antenna belongs to someone else."""
        return self.transmitter.is_third_party

    @property
    def label(self) -> str:
        """The name, marked if the antenna belongs to a third party."""
        return f"{self.name} (third party)" if self.is_third_party else self.name

    def lip_drop_m(self, elevation_deg: float) -> float:
        """Return how far the lower rim is below the aperture centre at an elevation."""
        return self.transmitter.aperture_height_m / 2 * math.cos(math.radians(elevation_deg))

    def mount_height_at_m(self, elevation_deg: float) -> float:
        """Return the centerline height at an elevation. It depends on that only if the rim's height is stated."""
        return self.stated_height_m + self.height_is_rim * self.lip_drop_m(elevation_deg)

    @property
    def lowest_tilt_deg(self) -> float:
        """The lowest elevation that the antenna moves to, even in a sector where it doesn't transmit."""
        return self.pointing.travel.lowest[1]

    @property
    def mount_height_m(self) -> float:
        """The centerline height above the surface that the antenna stands on, at its lowest elevation."""
        return self.mount_height_at_m(self.lowest_tilt_deg)

    @cached_property
    def source(self) -> Source:
        """The antenna as the field sees it."""
        centre_m = (self.east_m, self.north_m, self.base_m + self.mount_height_m)
        radio = self.transmitter.radio
        pointing = self.pointing if radio.is_directional else EVERY_DIRECTION
        return Source(radio, centre_m, pointing, self.transmitter.exclusive, self.is_third_party)

    @property
    def is_sweeping(self) -> bool:
        """Whether the antenna has more than one pointing, and the level depends on which."""
        return self.transmitter.radio.is_directional and not self.pointing.fixed

    @cached_property
    def foot(self) -> Geometry:
        """The position of the antenna in plan."""
        return shapely.Point(self.east_m, self.north_m)

    def by_method(self, method: MethodName) -> "Antenna":
        """Return the same antenna, evaluated by another method."""
        return self.with_radio(lambda radio: dataclasses.replace(radio, method=method))

    def with_radio(self, change: Callable[[Radio], Radio]) -> "Antenna":
        """Return the same antenna, with a change made to its radio."""
        transmitter, by_power = self.transmitter, self.transmitter.by_stated_power
        changed = dataclasses.replace(
            transmitter, radio=change(transmitter.radio), by_stated_power=by_power and change(by_power)
        )
        return dataclasses.replace(self, transmitter=changed)


def summed_field(antennas: Sequence[Antenna], ambient: float) -> Field:
    """Return the field of antennas that are not yet part of a site. It tells how far the surroundings must be read."""
    sources = [antenna.source for antenna in antennas]
    return Field(sources, sharing=sharing_among(sources, ambient))


class Fence(NamedTuple):
    """A fence on the ground, or a barrier on the roof or platform that it is `mounted_on`.

    `table` is the place of its [[fence]] in the site file. `gaps` are the openings that are assumed to have locked
    gates. `roofs` are the identities of the roofs or the platform that it protects, and a barrier whose `mounted_on` is
    ambiguous has none. `walls` are the names of the buildings that complete it.
    """

    name: str
    enclosure: Geometry
    access: Access = "controlled"
    mounted_on: str | None = None
    table: str = ""
    is_proposed: bool = False
    gaps: tuple[Geometry, ...] = ()
    roofs: frozenset[int] = frozenset()
    walls: tuple[str, ...] = ()

    def stands_on(self, building: Building | None) -> bool:
        """Return whether it protects the top of a building or platform, or for None the ground."""
        return self.mounted_on is None if building is None else building.identity in self.roofs

    def shares_a_surface_with(self, other: "Fence") -> bool:
        """Return whether both fences are on the ground, or on the same roof."""
        return self.mounted_on is other.mounted_on is None or bool(self.roofs & other.roofs)


class Picture(NamedTuple):
    """An aerial picture (JPEG) or a site plan (PNG). North is up, and it fills west, south, east and north bounds."""

    content: bytes
    bounds_m: tuple[float, float, float, float]
    credit: str
    is_plan: bool = False

    @property
    def data_url(self) -> str:
        """The picture as a URL that can be embedded in a page or a drawing."""
        return f"data:image/{'png' if self.is_plan else 'jpeg'};base64,{base64.b64encode(self.content).decode()}"


class InputFile(NamedTuple):
    """A file that the site was read from, with its hash."""

    name: str
    path: Path
    sha256: str


@dataclass(frozen=True, eq=False)
class Site:
    """A station and its surroundings, after all the inputs have been read and checked.

    `frame` is None for a station with no fixed position.

    `buildings` takes in the platforms. They were read out to `checked_radius_m`. `terrain_known` is the area in which
    the terrain files give heights. `accepted` has the doubts that the applicant answers for. `statements` are what a
    filing says of the inputs. `made_up_names` stand in where a feature has no name. In a batch, `with_neighbours` is
    the same site with the antennas, buildings and fences of those around it added. `ambient` is the share of the public
    limit that sources which are not listed give everywhere.
    """

    name: str
    antennas: tuple[Antenna, ...]
    frame: Frame | None
    body_height_m: float = USUAL_BODY_HEIGHT_M
    datum: str = "WGS84"
    stated_position_deg: tuple[float, float] | None = None
    datum_operation: str | None = None
    buildings: Buildings = dataclasses.field(default_factory=Buildings)
    fences: tuple[Fence, ...] = ()
    ground: Ground = dataclasses.field(default_factory=Ground)
    terrain_known: Geometry | None = None
    building_data_extent: Geometry | None = None
    checked_radius_m: float = math.inf
    pictures: tuple[Picture, ...] = ()
    filing: Filing = dataclasses.field(default_factory=Filing)
    what_if: str | None = None
    doubts: tuple[Doubt, ...] = ()
    accepted: tuple[Acceptance, ...] = ()
    accounts: tuple[Account, ...] = ()
    sources: tuple[DataSource, ...] = ()
    controls: tuple[str, ...] = ()
    units: Units = "both"
    is_standard_chosen: bool = False
    warnings: tuple[str, ...] = ()
    readings: tuple[Reading, ...] = ()
    statements: tuple[Reading, ...] = ()
    made_up_names: frozenset[str] = frozenset()
    inputs: tuple[InputFile, ...] = ()
    fingerprint: str = ""
    with_neighbours: "Site | None" = None
    ambient: float = 0.0
    ambient_source: str | None = None

    @property
    def own_antennas(self) -> list[Antenna]:
        """The station's own antennas, without those of third parties."""
        return [antenna for antenna in self.antennas if not antenna.is_third_party]

    @property
    def antenna_feet(self) -> Geometry:
        """The positions in plan of the station's own antennas."""
        return shapely.MultiPoint([antenna.foot for antenna in self.own_antennas])

    @property
    def third_parties(self) -> list[Antenna]:
        """The antennas that belong to someone else."""
        return [antenna for antenna in self.antennas if antenna.is_third_party]

    @property
    def method(self) -> MethodName:
        """The method by which the zones are calculated."""
        return self.antennas[0].transmitter.radio.method

    @property
    def standard(self) -> Standard:
        """The standard whose limits apply."""
        return self.antennas[0].transmitter.radio.standard

    @property
    def basis_in_words(self) -> str:
        """The method in words, followed by the standard unless that is the default."""
        return self.antennas[0].transmitter.radio.basis_in_words

    def by_method(self, method: MethodName) -> "Site":
        """Return the same site, evaluated by another method."""
        return dataclasses.replace(
            self,
            antennas=tuple(antenna.by_method(method) for antenna in self.antennas),
            with_neighbours=self.with_neighbours and self.with_neighbours.by_method(method),
        )

    def arc_of(self, antenna: Antenna) -> Arc | None:
        """Return the slots that an antenna could be moved to, or None if it uses no geostationary slot."""
        parts, radio = antenna.pointing.parts, antenna.transmitter.radio
        if stated_arc := next((part for part in parts if isinstance(part, Arc)), None):
            return stated_arc
        if self.frame is None or not radio.has_aperture or not all(part.is_fixed for part in parts):
            return None
        latitude_deg, longitude_deg = self.frame.lat_lon(antenna.east_m, antenna.north_m)
        arc = Arc(latitude_deg, longitude_deg, wrap_deg(longitude_deg - 90), 180, LOWEST_ELEVATION_DEG)
        misses_deg = (separation_deg(p.lowest, Pointing((arc,)).nearest(direction(*p.lowest))) for p in parts)
        return arc if arc.stretches and min(misses_deg) <= _AT_THE_ORBIT_DEG else None

    @property
    def all_antennas(self) -> tuple[Antenna, ...]:
        """The site's antennas, followed by its neighbours' in a batch. A zone's `antennas` are indices into this."""
        return (self.with_neighbours or self).antennas

    @property
    def all_buildings(self) -> Buildings:
        """The site's own buildings, then its neighbours'. A finding's `identity` counts in this."""
        return (self.with_neighbours or self).buildings

    @property
    def not_given(self) -> list[str]:
        """Which of "buildings" and "terrain" the site has no data for."""
        # An area that was fetched is covered also where it holds no building.
        given = {"buildings": self.is_solid.any() or self.building_data_extent, "terrain": self.terrain_known}
        return [kind for kind, data in given.items() if not data]

    def field_of(
        self,
        sources: Sequence[Source],
        hosts: Sequence[int | None] | None = None,
        limit: Limit = PUBLIC,
        within_m: float = 0.0,
    ) -> Field:
        """Return the field of some sources on this site, with its ambient level and its walls.

        `hosts` are what they stand on, where they are not its own antennas in order. They may be up to `within_m` from
        their positions, to the side or lower.
        """
        hosts = self.hosts if hosts is None else hosts
        rooms = [self._rooms(source, host, within_m) for source, host in zip(sources, hosts, strict=True)]
        return Field(sources, None, limit, sharing_among(sources, self.ambient), rooms)

    def rooms_of(self, antenna: Antenna) -> list[int]:
        """Return the buildings that an antenna may stand inside, from which a person could reach its feed."""
        return self._rooms(antenna.source, self.hosts[self.antennas.index(antenna)], 0.0)

    def _rooms(self, source: Source, host: int | None, within_m: float) -> list[int]:
        """Return the buildings that an antenna may stand in, at any of their heights."""
        east_m, north_m, up_m = source.position_m
        if host is not None:
            up_m -= self.buildings.heights_m[host] - self.buildings.lows_m[host]
        near = self.buildings.tree.query(shapely.Point(east_m, north_m), "dwithin", within_m).tolist()
        others = [self.buildings[identity] for identity in near if identity != host]
        return [other.identity for other in others if other.is_solid and other.base_m + other.high_m > up_m - within_m]

    @cached_property
    def field(self) -> Field:
        """The field of all the antennas, as a share of the public limit."""
        return self.field_of([antenna.source for antenna in self.antennas])

    @cached_property
    def fields(self) -> dict[tuple[Limit, ...], Field]:
        """A field for each group of limits that needs its own sum. The first is `field`."""
        first, *others = self.standard.sums
        return {first: self.field} | {limits: self.field_of(self.field.sources, limit=limits[0]) for limits in others}

    def field_for(self, limit: Limit) -> Field:
        """Return the field in which a limit is reached at its `level`."""
        return next(field for limits, field in self.fields.items() if limit in limits)

    @property
    def footprints(self) -> Shapes:
        """The outline of each building and platform."""
        return self.buildings.footprints

    @property
    def is_solid(self) -> Bools:
        """Whether each building has an interior."""
        return self.buildings.is_solid

    def solids_touching(self, shape: Geometry) -> list[int]:
        """Return, in order, the identities of the buildings that touch a shape, without platforms and lattices."""
        touching = np.sort(self.buildings.tree.query(shape, "intersects"))
        return touching[self.is_solid[touching]].tolist()

    @cached_property
    def hosts(self) -> list[int | None]:
        """For each antenna, the identity of the building or platform that it rises and sinks with."""
        return [
            None if antenna.host is None else int(self.buildings.carriers[antenna.host]) for antenna in self.antennas
        ]
