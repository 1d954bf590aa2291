"""Which of the files of an Overture release may hold an area's buildings and other structures."""

import io
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import pyarrow.parquet as pq
import shapely

from radhaz_geo.basics.phrases import quoted
from radhaz_geo.download.net.failures import Failure
from radhaz_geo.download.net.services import OVERTURE
from radhaz_geo.download.net.transport import Reply
from radhaz_geo.download.net.web import Web, not_data
from radhaz_geo.download.sources.area import Area
from radhaz_geo.inputs.vector.parquet import DAMAGE

_CATALOGUE, _BUCKET = OVERTURE.hosts
_ROOTS = (f"https://{_BUCKET}/", f"s3://{_BUCKET.partition('.')[0]}/")
# The first has the bridges and towers, and the second the stadiums.
INFRASTRUCTURE, LAND_USE = "infrastructure", "land_use"
_KINDS = ("building", "building_part", INFRASTRUCTURE, LAND_USE)


class _File(NamedTuple):
    """`extent` is a box, or the corners of an outline. It is None where the index gives neither."""

    kind: str
    path: str
    extent: Any


def files_for(web: Web, release: str, area: Area) -> dict[str, list[str]]:
    """For each kind of file that the release has, their paths on Overture's server.

    The manifest is in none of Overture's docs, so its client's index backs it.
    """
    folder = f"https://{_CATALOGUE}/{release}"
    try:
        return web.get_json(f"{folder}/manifest.geojson", lambda manifest: _paths(_of_manifest(manifest), area))
    except Failure as first:
        try:
            return web.get(f"{folder}/collections.parquet", lambda reply: _paths_of_collections(reply, area))
        except Failure as second:
            raise Failure(f"{first}; and for its other list of files, {second}") from None


def _of_manifest(manifest: Any) -> list[_File]:
    """Older releases give a file's extent only as its geometry."""
    return [
        _File(
            file["properties"]["ovt_type"],
            file["properties"]["rel_path"],
            file.get("bbox") or (file.get("geometry") or {}).get("coordinates"),
        )
        for file in manifest["features"]
        if file["properties"]["ovt_type"] in _KINDS
    ]


def _paths_of_collections(reply: Reply, area: Area) -> dict[str, list[str]]:
    try:
        table = pq.ParquetFile(io.BytesIO(reply.body)).read(["collection", "bbox", "assets"], use_threads=False)
        return _paths([_of_item(item) for item in table.to_pylist() if item["collection"] in _KINDS], area)
    except DAMAGE:
        raise not_data(reply.body) from None


def _of_item(item: dict[str, Any]) -> _File:
    paths = [link.removeprefix(root) for link in _links(item["assets"]) for root in _ROOTS if link.startswith(root)]
    if not paths:
        raise Failure("it names a file that is not on its own server")
    box = item["bbox"]
    extent = [box[side] for side in ("xmin", "ymin", "xmax", "ymax")] if isinstance(box, dict) else box
    return _File(item["collection"], paths[0], extent)


def _links(assets: Any) -> Iterator[str]:
    """At any depth, since releases have named their assets in several ways."""
    for key, value in assets.items() if isinstance(assets, dict) else ():
        if key == "href" and isinstance(value, str):
            yield value
        yield from _links(value)


def _paths(files: list[_File], area: Area) -> dict[str, list[str]]:
    if not any(file.kind == "building" for file in files):
        raise Failure("its latest release lists no files of buildings")
    paths: dict[str, list[str]] = {file.kind: [] for file in files}
    for path, kind in {file.path: file.kind for file in files if _may_hold(file, area)}.items():
        paths[kind].append(path)
        if not re.fullmatch(r"(\w[\w.=%-]*/)*\w[\w.=%-]*", path, re.ASCII):
            raise Failure(f"its list of files names {quoted(path)}, which is not a path on its own server")
    return paths


def _may_hold(file: _File, area: Area) -> bool:
    if not file.extent:
        return True
    box = np.array(file.extent, dtype=float)
    corners = box.reshape(2, -1)[:, :2] if box.ndim == 1 else box.reshape(-1, box.shape[-1])[:, :2]
    is_odd = not np.isfinite(corners).all() or (box.ndim == 1 and corners[0, 0] > corners[1, 0])
    return bool(is_odd or area.on_the_map.intersects(shapely.multipoints(corners).envelope))
