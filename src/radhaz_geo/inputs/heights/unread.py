"""The fields that were not read as heights. A height that is assumed never wins in silence over one of them."""

import re
from itertools import compress

import numpy as np

from radhaz_geo.basics.arrays import Bools
from radhaz_geo.basics.phrases import quoted
from radhaz_geo.inputs.heights.columns import Columns
from radhaz_geo.inputs.heights.fields import Choice
from radhaz_geo.inputs.heights.names import classify, counts_storeys
from radhaz_geo.inputs.heights.ranges import Ranges
from radhaz_geo.inputs.heights.sources import Reason
from radhaz_geo.site.ranges import TALLEST_BUILDING_M

# Whole names that are known to be of something else: keys, codes, dates, addresses, sizes in plan and positions.
_OTHER_FIELDS = re.compile(
    r".*(id|code|cd|fips|type|class|year|yr|date|area|length|leng|perimeter|name|number|version|ref)_?[0-9]?"
    r"|(addr|ref|source|tiger|gnis|nycdoitt|capacity|year|sq|shape)(\W|_|[fm]).*"
    r"|no|nr|num|bin|bbl|zip|address|capacity|layer|level|lat|lon|latitude|longitude|x|y|width|confidence"
    r"|roof:(angle|direction)|maxheight.*"
)
_NUMBER = re.compile(r"\D{0,8}\d")


def widen_for_unread_fields(columns: Columns, choice: Choice, unit_m: float | None, ranges: Ranges) -> None:
    """For the outlines that nothing gives a height. A number with no unit is taken as metres, which is the taller."""
    lacking = ~ranges.has_source
    read = {field.name for field in (*choice.used, *choice.rivals)}
    for name in _with_numbers(columns, lacking):
        if name in read or counts_storeys(name) or _OTHER_FIELDS.fullmatch(name.rpartition(".")[2].lower()):
            continue
        if (field := classify(name)).role == "ground" or (field.role == "level" and columns.spelled("building")):
            continue
        values_m = columns.heights_m(name, field.unit_m or unit_m or 1.0)
        could_be = lacking & (values_m <= TALLEST_BUILDING_M)
        reason = Reason(
            "conflicting-height",
            f"the field {quoted(name)}, which may hold its height but was not used",
            "height_field",
        )
        ranges.widen(could_be, ranges.low_m, np.where(could_be, values_m, 0.0), reason)


def _with_numbers(columns: Columns, chosen: Bools) -> list[str]:
    """The fields that may hold a number in some of these rows. A city's file has hundreds that hold only words."""
    found = {
        name
        for row in compress(columns.rows, chosen)
        for name, value in row.items()
        if value is not None and (not isinstance(value, str) or _NUMBER.match(value))
    }
    return [name for name in columns.names if name in found or name.partition(".")[0] in found]
