"""DXF outlines, with arcs flattened and blocks placed."""

import io
import logging
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import ezdxf.path
import shapely
from ezdxf import recover
from ezdxf.lldxf.const import DXFError

from radhaz_geo.basics import caps
from radhaz_geo.basics.errors import InputError
from radhaz_geo.inputs.files.text import decode, read_bytes
from radhaz_geo.inputs.geodata.vector.features import Features, check_size, choose_layers
from radhaz_geo.inputs.journal import Journal

_OUTLINES = ("LWPOLYLINE", "POLYLINE", "LINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE")
_DEEPEST_BLOCK = 8
_MOST_ENTITIES = 200_000


def _placed(entities: Any, layer: str | None = None, depth: int = 0) -> Iterator[tuple[str, Any]]:
    for entity in entities:
        own = entity.dxf.get("layer", "0") if entity.dxf.is_supported("layer") else "0"
        own = layer if layer and own == "0" else own  # layer 0 in a block stands for the layer of its insert
        yield own, entity
        if entity.dxftype() == "INSERT" and depth < _DEEPEST_BLOCK:
            for copy in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield from _placed(copy.virtual_entities(), own, depth + 1)
                yield own, None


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


@_quiet()
def read_dxf(path: Path, layers: tuple[str, ...], journal: Journal) -> Features:
    data = read_bytes(path, caps.TEXT_GEODATA_BYTES)
    lines = defaultdict(list)
    try:
        if data.startswith(b"AutoCAD Binary DXF"):
            drawing = ezdxf.filemanagement.readfile(path)
        else:
            plain = decode(data, path.name, journal).encode() if b"\0" in data[:8] else data
            drawing = recover.read(io.BytesIO(b"\n".join(line.rstrip() for line in plain.splitlines()) + b"\n"))[0]
        for number, (layer, entity) in enumerate(_placed(drawing.modelspace())):
            if number > _MOST_ENTITIES:
                raise InputError(
                    f"it is over the limit of {_MOST_ENTITIES:,} entities. Export only the layer you need."
                )
            is_mesh = getattr(entity, "is_polygon_mesh", False) or getattr(entity, "is_poly_face_mesh", False)
            if entity is not None and entity.dxftype() in _OUTLINES and not is_mesh:
                points = [(round(v.x, 9), round(v.y, 9)) for v in ezdxf.path.make_path(entity).flattening(0.005)]
                if len(points) > 1:
                    lines[layer].append(shapely.LineString(points))
    except InputError:
        raise
    except (DXFError, OSError, ValueError, ArithmeticError, RecursionError) as error:
        raise InputError(f"it can't be read as DXF ({error}). Save it again from the CAD program.") from None
    features = Features([], [], None)
    for layer in choose_layers([], list(lines), layers):
        closed = [line for line in lines[layer] if line.is_closed]
        # CAD users draw one fence as many separate lines.
        loose = shapely.line_merge(shapely.MultiLineString([line for line in lines[layer] if not line.is_closed]))
        for shape in (*closed, *shapely.get_parts(loose)):
            features.shapes.append(shape)
            features.properties.append({"layer": layer})
    check_size(len(features.shapes))
    return features
