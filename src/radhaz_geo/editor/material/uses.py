"""What a file that was just opened is likely to be for, and whether it is a new version of one in use."""

import re
from pathlib import Path, PurePosixPath
from typing import Any

from radhaz_geo.basics.errors import InputError
from radhaz_geo.editing.document import SiteDocument
from radhaz_geo.editor.material.uploads import uses_of
from radhaz_geo.editor.sketch import Sketch
from radhaz_geo.inputs.files.paths import local_file
from radhaz_geo.inputs.files.sheets import read_sheets
from radhaz_geo.inputs.inventory.columns import recognise
from radhaz_geo.inputs.inventory.header import find_header
from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.patterns.reading import read_pattern_file
from radhaz_geo.inputs.sitefile.tables import Unsaved

# A list of antennas has some of these columns, and a table of gain against angle has none.
_OF_A_LIST = {"name", "diameter", "power", "eirp", "satellite", "latitude", "mount_height"}


def of_upload(file: str, source: Unsaved, sketch: Sketch) -> dict[str, Any]:
    """Return the file's `uses`, the likeliest first, and the table whose file it `updates`, if there is one."""
    uses, document = uses_of(file), SiteDocument(*source)
    if {"inventory", "pattern"} <= set(uses) and _is_a_pattern(local_file(file, sketch.around.folder)):
        uses = ("pattern", "inventory")
    for use in uses:
        for index, table in enumerate(document.tables(use)):
            if isinstance(used := table.get("file"), str) and _first_name(used) == _first_name(file):
                return {"uses": (use, *(other for other in uses if other != use)), "updates": [use, index, used]}
    return {"uses": uses, "updates": None}


def _first_name(file: str) -> str:
    """Return a copy's path without the number that keeps it apart from earlier copies."""
    path = PurePosixPath(file)
    return str(path.parent / re.sub(r"^([^.]*?)(?:-[2-9]|-[1-9][0-9])?\.", r"\1.", path.name))


def _is_a_pattern(path: Path) -> bool:
    try:
        read_pattern_file(path, Journal())
        headers = [found[0] for sheet in read_sheets(path, Journal()).values() if (found := find_header(sheet, {}))]
    except InputError:
        return False
    columns = [recognise(index, cell) for row in headers for index, cell in enumerate(row)]
    return not any(column and column.key in _OF_A_LIST for column in columns)
