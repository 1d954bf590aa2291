"""What a fetch will download, and from whom. Planning opens no connection and writes nothing."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal, NamedTuple

import shapely
from shapely import Geometry

from radhaz_geo.basics import caps, phrases
from radhaz_geo.basics.errors import InputError
from radhaz_geo.download.existing import KINDS, ExistingData, Kind, data_folder, existing_data, ground_of, spanned_m
from radhaz_geo.download.needs import Beams, with_spare
from radhaz_geo.download.net import routes
from radhaz_geo.download.net.services import GLO_30, NAIP, OVERTURE, USA_STRUCTURES, USGS_3DEP, Service
from radhaz_geo.download.sources.area import Area
from radhaz_geo.inputs.geodata.offline import environment_kept
from radhaz_geo.inputs.geodata.surroundings import Surroundings
from radhaz_geo.inputs.load import read_beams
from radhaz_geo.inputs.sitefile.tables import SiteFile, Unsaved
from radhaz_geo.site.territory import in_the_lower_48, in_the_united_states

_ORIGIN = shapely.Point(0, 0)
# Areas pass through degrees and back.
_ROUNDING_M = 0.5
_LARGE_AREAS = ((1e6, "km²"), (1609.344**2, "mi²"))


class Step(NamedTuple):
    """`text` says it in words. To "reuse" is to keep an earlier fetch, and see that the site file names it."""

    kind: Kind
    action: Literal["download", "reuse", "skip"]
    text: str
    held: ExistingData
    services: tuple[Service, ...] = ()
    area: Area | None = None


@dataclass(frozen=True)
class Plan:
    """`mirror` is where every request will go in place of the services, if anywhere."""

    tables: SiteFile
    around: Surroundings
    beams: Beams
    radius_m: float | None
    force: bool
    mirror: str | None
    steps: tuple[Step, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def site_file(self) -> Path:
        return self.tables.path

    @property
    def folder(self) -> Path:
        return data_folder(self.site_file)

    @property
    def hosts(self) -> list[str]:
        """All that may learn where the site is."""
        return [host for step in self.steps for service in step.services for host in service.hosts]

    @property
    def disclosure(self) -> str:
        hosts = phrases.listing(self.hosts, 9) if self.hosts else ""
        to = f"the mirror {self.mirror}, in place of {hosts}" if self.mirror else hosts
        return hosts and f"The requests show where the site is. They go to {to}."

    def area_for(self, kind: Kind, needed_m: Geometry, held: ExistingData) -> Area:
        """With some to spare, and never less than an earlier fetch for this place brought, unless forced."""
        area_m = self.disc_m or with_spare(needed_m)
        area_m = self.beams.pictured(area_m) if kind == "imagery" else area_m
        if not self.force and (earlier_m := held.area_m(self.around)).intersects(_ORIGIN):
            area_m = area_m.union(earlier_m).convex_hull.simplify(_ROUNDING_M / 10)
        return Area(self.around.located("fetch"), area_m)

    @property
    def disc_m(self) -> Geometry | None:
        return _ORIGIN.buffer(self.radius_m * 1.002) if self.radius_m else None

    def low_m(self) -> Geometry:
        """Where buildings are needed, by the terrain that the site file names."""
        if self.disc_m:
            return self.disc_m
        ground = ground_of(self.tables.terrain, self.around, self.beams.overflown_m)
        return self.beams.low_m(ground) if ground else self.beams.overflown_m

    def is_enough(self, held: ExistingData, needed_m: Geometry) -> bool:
        is_whole = not held.lacking and set(held.named) <= set(held.stamps)
        return is_whole and not self.force and held.area_m(self.around).buffer(_ROUNDING_M).covers(needed_m)


@environment_kept()
def plan_fetch(
    site_file: Path | Unsaved, only: Collection[str] = (), radius_m: float | None = None, force: bool = False
) -> Plan:
    """`radius_m` stands in for the area that the beams need. Raises `InputError`."""
    if unknown := [kind for kind in only if kind not in KINDS]:
        raise InputError(f"--only: {phrases.quoted(unknown[0])} is not known. Write buildings, terrain or imagery.")
    tables, around, antennas = read_beams(site_file)
    plan = Plan(tables, around, Beams(tuple(antennas), tables.site.ambient), radius_m, force, routes.mirror())
    with phrases.in_units(tables.site.units):
        warnings = _check_size(plan)
        steps: list[Step] = []
        for kind in (kind for kind in KINDS if kind in (only or KINDS)):
            steps.append(_step(plan, kind, bool(only), any(map(_brings_terrain, steps))))
    return replace(plan, steps=tuple(steps), warnings=warnings)


def _brings_terrain(step: Step) -> bool:
    is_unnamed = step.action == "reuse" and set(step.held.named) != set(step.held.stamps)
    return step.kind == "terrain" and (step.action == "download" or is_unnamed)


def _check_size(plan: Plan) -> tuple[str, ...]:
    most, beams = phrases.distance(caps.DOWNLOAD_RADIUS_M), plan.beams
    if plan.radius_m is not None:
        if not 0 < plan.radius_m <= caps.DOWNLOAD_RADIUS_M or not plan.disc_m:
            raise InputError(f"--radius: it must be more than 0, and no more than the limit of {most}.")
        if not plan.disc_m.covers(beams.feet_m):
            raise InputError("--radius: it leaves an antenna outside. Give a larger one, or none.")
        if not plan.disc_m.covers(beams.overflown_m):
            return ("--radius is less than the beams may need. Where one leaves it, the site will be unverified.",)
    elif shapely.hausdorff_distance(beams.overflown_m, _ORIGIN) > caps.DOWNLOAD_RADIUS_M:
        raise InputError(
            f"{plan.site_file}: the beams need data from farther than the limit of {most} on a download. "
            "Check the powers, or fetch the nearer part with --radius."
        )
    return ()


def _services(plan: Plan, kind: Kind) -> tuple[Service, ...]:
    position_deg = plan.around.located("fetch").lat_lon(0, 0)
    if kind == "imagery":
        return (NAIP,) if in_the_lower_48(*position_deg) else ()
    if in_the_united_states(*position_deg):
        return (OVERTURE, USA_STRUCTURES) if kind == "buildings" else (USGS_3DEP, GLO_30)
    return (OVERTURE,) if kind == "buildings" else (GLO_30,)


def _step(plan: Plan, kind: Kind, is_asked_for: bool, has_new_terrain: bool) -> Step:
    held, services = existing_data(kind, plan.tables, plan.around), _services(plan, kind)
    given = phrases.listing([phrases.quoted(file) for file in held.given], 3)
    if held.given and not held.named and kind != "buildings":
        return Step(kind, "skip", f"your own {given} is kept. To fetch in its place, remove [{kind}].", held)
    if not services:
        return Step(kind, "skip", f"none: {NAIP.name} covers only the lower 48 states.", held)
    needed_m = plan.disc_m or plan.beams.overflown_m
    if kind == "buildings" and not has_new_terrain:
        needed_m = plan.low_m()
    if not (held.named or is_asked_for) and spanned_m(plan.tables, held.given, plan.around).covers(needed_m):
        text = f"your own {given} spans the beams. To add the public ones to it, use --only buildings."
        return Step(kind, "skip", text, held)
    if plan.is_enough(held, plan.beams.pictured(needed_m) if kind == "imagery" else needed_m):
        return Step(kind, "reuse", "what was fetched before still covers the beams.", held)
    area = plan.area_for(kind, needed_m, held)
    names = (", or where it has nothing " if kind == "terrain" else " and ").join(own.name for own in services)
    size = phrases.either(*(f"{phrases.figure(area.shape_m.area / m2, 2)} {unit}" for m2, unit in _LARGE_AREAS))
    extent = f"{'at most ' if kind == 'buildings' and has_new_terrain else ''}{size}"
    text = f"{extent}, out to {phrases.distance(round(area.farthest_m, -1))}, from {names}."
    return Step(kind, "download", text, held, services, area)
