"""Fences."""

from collections.abc import Sequence

from radhaz_geo.basics import phrases
from radhaz_geo.inputs.geodata.structures.outlines import read_outlines
from radhaz_geo.inputs.geodata.surroundings import Surroundings
from radhaz_geo.inputs.geodata.vector.features import Properties
from radhaz_geo.inputs.sitefile.schema import FenceTable
from radhaz_geo.site.model import Fence


def _is_barrier(tags: Properties) -> bool:
    return tags.get("barrier") in ("fence", "wall")


def read_fences(tables: Sequence[FenceTable], around: Surroundings) -> tuple[Fence, ...]:
    fences = []
    for table in tables:
        with around.journal.at(table.place):
            outlines = read_outlines(table, around, _is_barrier)
            fences += [
                Fence(name, area, table.access, table.mounted_on)
                for name, area in zip(outlines.names, outlines.areas, strict=True)
            ]
            if len(outlines.areas) > 1:
                around.journal.warn(
                    table.place,
                    f"all {len(outlines.areas)} outlines in {table.file} are taken for fences that keep the public out "
                    f"({phrases.listing([phrases.quoted(name) for name in outlines.names], 4)}). "
                    "If some are not, pick with feature or layer.",
                )
    return tuple(fences)
