"""DXF outlines, with arcs flattened and blocks placed."""

import io
import logging
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any

import ezdxf.filemanagement
import numpy as np
import shapely
from ezdxf import recover
from ezdxf.lldxf.const import DXFError
from shapely import Geometry

from radhaz_geo.basics import caps
from radhaz_geo.basics.errors import InputError
from radhaz_geo.basics.shapes import as_array, repaired
from radhaz_geo.inputs.files.text import decode, read_bytes
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.vector import solids
from radhaz_geo.inputs.vector.dxf_entities import DAMAGED, MARKS, Drawn, drawn
from radhaz_geo.inputs.vector.features import (
    OTHER_LAYERS,
    Detail,
    Features,
    Rise,
    check_size,
    choose_layers,
    pick_layers,
)

_MOST_ENTITIES = 200_000
# By $INSUNITS. Without one, a height is sure only where the coordinates are metres.
_UNITS_M = {0: 1.0, 1: 0.0254, 2: 0.3048, 4: 0.001, 5: 0.01, 6: 1.0, 21: 1200 / 3937}
# In the drawing's units, which are metres or feet.
_TOUCHING = 0.02
_ARROWHEAD_AREA = 1.0


@contextmanager
def _quiet() -> Iterator[None]:
    """ezdxf logs each repair that it makes, which Python would print."""
    logger = logging.getLogger("ezdxf")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    try:
        yield
    finally:
        logger.setLevel(level)


def _stated_entities(lines: list[bytes]) -> int | None:
    """Counted in the text, since ezdxf's repairs delete what they can't mend."""
    pairs = list(zip(map(bytes.strip, lines[::2]), map(bytes.strip, lines[1::2]), strict=False))
    if (b"2", b"ENTITIES") not in pairs:
        return None
    kinds = [value for code, value in pairs[pairs.index((b"2", b"ENTITIES")) :] if code == b"0"]
    kinds = kinds[: next((i for i, kind in enumerate(kinds) if kind in (b"ENDSEC", b"SECTION", b"EOF")), len(kinds))]
    return sum(kind not in (b"VERTEX", b"SEQEND", b"ATTRIB") for kind in kinds)


def _opened(path: Path, features: Features, journal: Journal) -> tuple[Any, int | None]:
    data = read_bytes(path, caps.TEXT_GEODATA_BYTES)
    if data.startswith(b"AutoCAD Binary DXF"):
        return ezdxf.filemanagement.readfile(path), None
    plain = decode(data, path.name, journal).encode() if b"\0" in data[:8] else data
    lines = [line.rstrip() for line in plain.splitlines()]
    if b"EOF" not in b"".join(lines[-20:]):
        features.incomplete.append("it is cut off before its end")
    return recover.read(io.BytesIO(b"\n".join(lines) + b"\n"))[0], _stated_entities(lines)


@_quiet()
def read_dxf(path: Path, layers: tuple[str, ...], journal: Journal) -> Features:
    features = Features([], [], None, noun="item")
    try:
        drawing, stated = _opened(path, features, journal)
        items = list(islice(drawn(drawing.modelspace()), _MOST_ENTITIES + 1))
        on_sheets = sum(1 for _ in drawing.active_layout())
    except InputError:
        raise
    except (DXFError, OSError, ValueError, ArithmeticError, RecursionError, StopIteration) as error:
        raise InputError(f"it can't be read as DXF ({error}). Save it again from the CAD program.") from None
    if len(items) > _MOST_ENTITIES:
        raise InputError(f"it is over the limit of {_MOST_ENTITIES:,} entities. Export only the layer you need.")
    held = sum(1 for _ in drawing.modelspace()) + on_sheets
    features.given = max(stated or 0, held) + sum(item.depth > 0 for item in items)
    features.left_out["on a paper sheet"] = on_sheets
    features.z_unit_m = _UNITS_M.get(drawing.header.get("$INSUNITS", 0), 0.0)
    chosen = _chosen(items, layers)
    by_layer = defaultdict(list)
    for item in items:
        # Whatever layer an xref is put on, its own layers come with it.
        if item.kind == "mark" or (item.layer not in chosen and not ("xref" in item.why and item.layer == "0")):
            features.left_out[item.why if item.kind == "mark" else OTHER_LAYERS] += 1
        else:
            by_layer[item.layer].append(item)
    for layer, own in by_layer.items():
        _add_lines([item for item in own if item.kind == "line"], layer, features)
    _add_rest([item for own in by_layer.values() for item in own], features)
    if (stated or 0) > held:
        features.add(None, {}, Detail(DAMAGED, parts=(stated or 0) - held))
    check_size(len(features.shapes))
    return features


def _chosen(items: list[Drawn], layers: tuple[str, ...]) -> set[str]:
    """With no layer named, one with lines may be meant, and the fills and solids of every layer go with it."""
    shaped = list(dict.fromkeys(item.layer for item in items if item.kind != "mark"))
    if layers:
        return set(pick_layers(shaped, layers))
    choose_layers(list(dict.fromkeys(item.layer for item in items if item.kind == "line")), shaped, ())
    return set(shaped)


def _add_lines(items: list[Drawn], layer: str, features: Features) -> None:
    loose = []
    for item in items:
        if item.shape is not None and item.shape.is_closed:
            features.add(item.shape, {"layer": layer}, Detail(rise=item.rise, is_hidden=item.is_hidden))
        else:
            loose.append(item)
    # CAD users draw one outline as many separate lines.
    lines = as_array([item.shape for item in loose])
    chains = shapely.get_parts(shapely.line_merge(shapely.MultiLineString(lines.tolist())))
    if not len(chains):
        features.left_out[MARKS] += len(loose)
        return
    own = defaultdict(list)
    middles = shapely.line_interpolate_point(lines, 0.5, normalized=True)
    for item, chain in zip(loose, shapely.STRtree(chains).nearest(middles).tolist(), strict=True):
        own[chain].append(item)
    for index, chain in enumerate(chains):
        rises = [item.rise for item in own[index] if item.rise]
        rise = Rise(min(r.bottom for r in rises), max(r.top for r in rises)) if rises else None
        is_hidden = any(item.is_hidden for item in own[index])
        features.add(chain, {"layer": layer}, Detail(rise=rise, parts=len(own[index]), is_hidden=is_hidden))


def _add_rest(items: list[Drawn], features: Features) -> None:
    fills = [item for item in items if item.kind == "fill"]
    rings = [line for line in features.shapes if fills and line is not None and line.is_closed and len(line.coords) > 3]
    outlined = shapely.STRtree([repaired(shapely.Polygon(ring.coords)).buffer(_TOUCHING) for ring in rings])
    for item in fills:
        area = 0.0 if item.shape is None else item.shape.area
        around = outlined.geometries[outlined.query(item.shape, "covered_by")]
        if item.shape is None or item.shape.is_empty or 0 < area < _ARROWHEAD_AREA:
            features.left_out[MARKS] += 1
        elif item.rise is None and (shapely.area(around) < 1.2 * area).any():
            features.left_out["filling an outline"] += 1
        else:
            features.add(item.shape, {"layer": item.layer}, Detail(rise=item.rise, is_hidden=item.is_hidden))
    for group in _touching([item for item in items if item.kind == "faces"]):
        faces = [face for item in group for face in item.faces]
        detail = Detail(rise=solids.rise_of(faces), parts=len(group), is_hidden=any(item.is_hidden for item in group))
        features.add(solids.footprint(faces) if len(group) > 1 else group[0].shape, {"layer": group[0].layer}, detail)
    for item in (item for item in items if item.kind == "unread"):
        features.add(item.shape, {"layer": item.layer}, Detail(item.why))


def _touching(items: list[Drawn]) -> list[list[Drawn]]:
    """A body may be drawn one face at a time."""
    if not items:
        return []
    margins: list[Geometry] = shapely.buffer(as_array([item.shape for item in items]), _TOUCHING, quad_segs=1)
    bodies = shapely.STRtree(shapely.get_parts(shapely.union_all(margins)))
    groups = defaultdict(list)
    for item, body in zip(items, np.atleast_1d(bodies.nearest(shapely.point_on_surface(margins))), strict=True):
        groups[body].append(item)
    return list(groups.values())
