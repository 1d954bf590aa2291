"""Where a site file's own antennas and outlines are. It opens no geodata, and holds even if the file has faults."""

from contextlib import suppress
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from radhaz_geo.basics.arrays import Floats
from radhaz_geo.basics.errors import InputError
from radhaz_geo.inputs.antenna_list import with_inventory
from radhaz_geo.inputs.antennas.placing import position_m
from radhaz_geo.inputs.geodata import crs
from radhaz_geo.inputs.geodata.surroundings import Surroundings
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.origin import locate
from radhaz_geo.inputs.sitefile.schema import AntennaTable, ShapeTable
from radhaz_geo.inputs.sitefile.tables import SiteFile, Unsaved, read_tables


class Mount(NamedTuple):
    """`owner` is its table's index, and its own among that table's `offsets`. A row of the inventory has none."""

    table: AntennaTable
    at_m: tuple[float, float] | None
    owner: tuple[int, int] | None


@dataclass(frozen=True)
class Sketch:
    """`written` has the tables as they stand in the file, and `gathered` each antenna by itself."""

    written: SiteFile
    gathered: SiteFile
    around: Surroundings
    mounts: list[Mount]

    def corners_m(self, table: ShapeTable) -> Floats | None:
        """Without a last that only repeats the first."""
        if not (stated := table.offsets or (self.around.frame and table.coordinates)):
            return None
        corners_m = np.array(stated[:-1] if stated[0] == stated[-1] and len(stated) > 3 else stated)
        if not table.offsets:
            corners_m = self.around.datum.to_local(self.around.located("coordinates"), corners_m)
        return corners_m if np.isfinite(corners_m).all() else None

    def conversion(self, datum: str | None = None) -> crs.Conversion:
        """Of that datum, or the site's."""
        frame = self.around.located("a position")
        return crs.datum_conversion(
            datum or self.written.site.datum or "WGS84", frame.latitude_deg, frame.longitude_deg
        )

    def stated_deg(self, points_m: Floats, datum: str | None = None) -> Floats:
        """Longitudes and latitudes in that datum, or the site's."""
        return (self.conversion(datum).from_local(self.around.located("a position"), points_m) + 180) % 360 - 180


def sketch(source: Unsaved) -> Sketch:
    gathered = written = read_tables(source, Journal())
    with suppress(InputError):
        gathered = with_inventory(written, Journal())
    around = locate(gathered, Journal(), False)[0]
    owners = [(index, n) for index, table in enumerate(written.antennas) for n in range(len(table.offsets or [None]))]
    mounts = []
    for table, owner in zip_longest(gathered.antennas, owners) if gathered is not written else ():
        at_m = None
        with suppress(InputError):
            at_m = position_m(table, gathered, around)
        mounts.append(Mount(table, at_m, owner))
    return Sketch(written, gathered, around, mounts)
