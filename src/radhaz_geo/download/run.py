"""Carries out a plan. Each kind of data is saved and named in the site file as soon as it is whole."""

from collections import Counter
from collections.abc import Callable
from contextlib import closing, suppress
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from radhaz_geo.basics import phrases
from radhaz_geo.basics.errors import InputError
from radhaz_geo.download.existing import Kind
from radhaz_geo.download.naming import name_files
from radhaz_geo.download.net.failures import Absent, Failure, FetchCancelled
from radhaz_geo.download.net.services import GLO_30, NAIP, USGS_3DEP, Service
from radhaz_geo.download.net.web import Web
from radhaz_geo.download.plan import Plan, Step
from radhaz_geo.download.sources.area import Area
from radhaz_geo.download.sources.buildings import gather_buildings
from radhaz_geo.download.sources.footprints import Footprint
from radhaz_geo.download.sources.picture import naip_picture
from radhaz_geo.download.sources.terrain import copernicus_terrain, usgs_terrain
from radhaz_geo.editing.writing import write_whole
from radhaz_geo.inputs.geodata.offline import environment_kept
from radhaz_geo.inputs.load import read_beams

_BY_HAND = {
    "buildings": "download building footprints from your county's GIS portal or overturemaps.org, and name the file "
    "in a [[building]]",
    "terrain": "download a bare-earth model from apps.nationalmap.gov/downloader or your national survey, and name "
    "it under [terrain]",
    "imagery": "download a picture from earthexplorer.usgs.gov, and name it under [imagery]. The verdict needs none",
}


class Progress(NamedTuple):
    kind: Kind
    text: str
    received_bytes: int


class Saved(NamedTuple):
    """Files that are whole, and named in the site file."""

    kind: Kind
    files: tuple[Path, ...]
    text: str


class Missed(NamedTuple):
    """`text` says what didn't come, why, and how to get it by hand."""

    kind: Kind
    text: str


@dataclass
class Outcome:
    saved: list[Saved] = field(default_factory=list)
    missed: list[Missed] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    received_bytes: int = 0
    is_cancelled: bool = False


class _Brought(NamedTuple):
    files: dict[str, bytes]
    text: str = ""


@environment_kept()
def fetch(
    plan: Plan,
    progress: Callable[[Progress], None] = lambda _: None,
    cancelled: Callable[[], bool] = lambda: False,
) -> Outcome:
    """Prints nothing, and reports failures in the outcome. It may run in any thread.

    Both functions are called in that thread, several times a second while it waits. Ctrl-C counts as a cancel.
    """
    outcome = Outcome()

    def tell(text: str, size_bytes: int) -> None:
        progress(Progress(step.kind, text, size_bytes))

    with closing(Web(plan.mirror, tell, cancelled)) as web, phrases.in_units(plan.tables.site.units):
        try:
            for step in plan.steps:
                try:
                    _carry_out(step, plan, web, outcome)
                except InputError as error:
                    outcome.missed.append(Missed(step.kind, f"{step.kind}: {error} Then run fetch again."))
        except (FetchCancelled, KeyboardInterrupt):
            outcome.is_cancelled = True
    outcome.received_bytes = web.received_bytes
    return outcome


def _carry_out(step: Step, plan: Plan, web: Web, outcome: Outcome) -> None:
    if step.action == "reuse":
        _reuse(step, plan, outcome)
    if step.area is None:
        return
    _guard(step, plan)
    bring = {"terrain": _terrain, "buildings": _buildings, "imagery": _picture}[step.kind]
    if not (brought := bring(step, step.area, plan, web, outcome)):
        return
    write_whole({plan.folder / name: content for name, content in brought.files.items()})
    name_files(plan.site_file, step.kind, list(brought.files), step.held.named)
    outcome.saved.append(Saved(step.kind, tuple(plan.folder / name for name in brought.files), brought.text))
    for name in step.held.stamps.keys() - brought.files.keys():
        with suppress(OSError):  # nothing names it any more
            (plan.folder / name).unlink()


def _reuse(step: Step, plan: Plan, outcome: Outcome) -> None:
    if name_files(plan.site_file, step.kind, list(step.held.stamps), step.held.named):
        files = tuple(plan.folder / name for name in step.held.stamps)
        outcome.saved.append(Saved(step.kind, files, "as fetched before"))


def _guard(step: Step, plan: Plan) -> None:
    for name in step.held.guarded:
        if name not in step.held.stamps:
            raise InputError(f"{plan.folder / name} was not written by fetch, and is in the way. Move or rename it.")
        if not plan.force:
            raise InputError(
                f"{plan.folder / name} has been edited since it was fetched. To keep the edits, rename it, also in "
                "the site file. To drop them, add --force."
            )


def _earlier_sources(step: Step, plan: Plan) -> set[str]:
    """Of an earlier fetch for this place. Its files never give way to poorer ones."""
    is_here = step.held.area_m(plan.around).intersects(plan.beams.feet_m)
    return {source.name for stamp in step.held.stamps.values() for source in stamp.sources if is_here}


def _miss(step: Step, service: Service, cause: object, outcome: Outcome, instead: str = "") -> None:
    remedy = f"{instead} Run fetch again later." if instead else f"Run fetch again later, or {_BY_HAND[step.kind]}."
    outcome.missed.append(Missed(step.kind, f"{step.kind}: nothing came from {service.name}: {cause}. {remedy}"))


def _terrain(step: Step, area: Area, plan: Plan, web: Web, outcome: Outcome) -> _Brought | None:
    service, before = step.services[0], ""
    try:
        if service == USGS_3DEP:
            # Only where it has nothing: while it is merely down, a surface model would be a poor swap.
            with suppress(Absent):
                return _Brought(usgs_terrain(web, area, plan.beams.feet_m), f"bare earth from {service.name}")
            if service.name in _earlier_sources(step, plan):
                raise Failure("it sent a blank image, where it had heights before")
            service, before = GLO_30, f". {USGS_3DEP.name} sent a blank image, as it does outside its coverage"
        files, absent = copernicus_terrain(web, area)
    except Failure as failure:
        _miss(step, service, f"{failure}{before}", outcome)
        return None
    outcome.warnings.append(
        f"{GLO_30.name} has roofs and trees in it, so the ground may be up to 25 m higher than it seems from a dish. "
        f"Where that matters, the site will be unverified until you give a bare-earth model{before}."
    )
    if absent:
        outcome.warnings.append(
            f"{GLO_30.name} has no tile {phrases.listing(absent)}, which is sea or left out. It counts as a gap."
        )
    return _Brought(files, f"a surface model from {GLO_30.name}")


def _buildings(step: Step, area: Area, plan: Plan, web: Web, outcome: Outcome) -> _Brought | None:
    if any(saved.kind == "terrain" for saved in outcome.saved):
        web.doing("Finding where the beams are low")
        needed_m = replace(plan, tables=read_beams(plan.site_file)[0]).low_m()
        if plan.is_enough(step.held, needed_m):
            _reuse(step, plan, outcome)
            return None
        area = plan.area_for(step.kind, needed_m, step.held)
    content, footprints, failures = gather_buildings(web, area, step.services)
    instead = ""
    if {service.name for service in failures} & _earlier_sources(step, plan):
        content, instead = None, "The buildings that were fetched before are kept."
    elif content and failures:
        instead = f"Those of {next(own.name for own in step.services if own not in failures)} are saved without them."
    for service, cause in failures.items():
        _miss(step, service, cause, outcome, instead)
    if content is None:
        return None
    names = " and ".join(service.name for service in step.services if service not in failures)
    return _Brought({"buildings.gpkg": content}, f"{_counted(footprints)}, from {names}")


def _counted(footprints: list[Footprint]) -> str:
    wholes = [own for own in footprints if not (own.building_id or own.subtype)]
    unknown = sum(not (own.height_m or own.structure_height_m or own.num_floors or own.has_parts) for own in wholes)
    estimated = sum(own.is_estimated or (own.height_m is None and bool(own.structure_height_m)) for own in wholes)
    remarks = [
        f"{number:,} {what}" for number, what in ((unknown, "of unknown height"), (estimated, "estimated")) if number
    ]
    text = phrases.count(len(wholes), "building") + (f" ({', '.join(remarks)})" if remarks else "")
    others = Counter("bridge" if own.subtype == "bridge" else "other structure" for own in footprints if own.subtype)
    return phrases.listing([text, *(phrases.count(number, noun) for noun, number in sorted(others.items()))])


def _picture(step: Step, area: Area, plan: Plan, web: Web, outcome: Outcome) -> _Brought | None:
    try:
        return _Brought({"aerial.tif": naip_picture(web, area)}, f"an aerial picture from {NAIP.name}")
    except Failure as failure:
        _miss(step, NAIP, failure, outcome)
        return None
