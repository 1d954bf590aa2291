"""Only the radio side of a site file, which needs no position, pointing or height."""

from pathlib import Path

from radhaz_geo.basics.phrases import Units
from radhaz_geo.inputs.antenna_list import read_site_file
from radhaz_geo.inputs.antennas.pointing import POINTING_KEYS, read_pointing
from radhaz_geo.inputs.antennas.radios import read_transmitter
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.sitefile.overrides import Overrides
from radhaz_geo.rf.pointing import Pointing
from radhaz_geo.site.transmitter import Transmitter


def load_studies(path: Path, overrides: Overrides) -> tuple[list[tuple[Transmitter, Pointing | None]], Journal, Units]:
    journal = Journal()
    tables = overrides.apply(read_site_file(path, journal))
    studies = []
    for table in tables.antennas:
        transmitter, pointing, position = (
            read_transmitter(table, tables.site, path.parent, journal),
            None,
            tables.position_of(table),
        )
        is_whole = position if table.given("satellite", "arc") else table.azimuth and table.elevation
        if is_whole and not table.faulty & set(POINTING_KEYS):
            with journal.at(table.place):
                pointing = read_pointing(table, position, tables.site.standard, journal)
        if transmitter:
            studies.append((transmitter, pointing))
    journal.check_in(path)
    return studies, journal, tables.site.units
