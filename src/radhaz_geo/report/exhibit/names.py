"""A reviewer can't look up a name that was made up for a building, so the exhibit tells it by where it is."""

import re
from collections.abc import Callable
from functools import cache

import shapely

from radhaz_geo.basics import phrases
from radhaz_geo.review.exposure.wording import where_from_antenna
from radhaz_geo.review.verdict.assessment import Assessment

# A name in quotes, with the words before it that already say what it is.
_QUOTED = re.compile(r'([Tt]he (?:controlled |locked-out )?platform |Platform )?"([^"]+)"')
# One that has no name is called "Antenna 1", which needs no noun before it.
_NUMBERED_ANTENNA = re.compile(r'[Aa]ntenna "?(Antenna \d+)\b"?')


def telling_by_place(assessment: Assessment) -> Callable[[str], str]:
    """Gives a function that turns `"Building 0CDFAC"` into `the building 48 m east of the antenna`."""
    site = assessment.site

    @cache
    def told(name: str) -> tuple[str, str] | None:
        """What it is, and where."""
        if name not in site.made_up_names:
            return None
        if parts := [building for building in site.buildings if building.name == name]:
            if any(antenna.mounted_on == name for antenna in site.antennas):
                return parts[0].noun, "that carries the antenna"
            return parts[0].noun, where_from_antenna(site, shapely.union_all([part.footprint for part in parts]))
        shapes = [own.shape for own in assessment.findings if own.subject == name and own.code == "dropped-feature"]
        return ("object", where_from_antenna(site, shapes[0])) if shapes and not shapes[0].is_empty else None

    def change(text: str) -> str:
        def replaced(found: re.Match[str]) -> str:
            if (own := told(found[2])) is None:
                return found[0]
            words = f"{found[1] or f'the {own[0]} '}{own[1]}"
            return phrases.sentence(words) if found.start() == 0 else words

        return _NUMBERED_ANTENNA.sub(r"\1", _QUOTED.sub(replaced, text))

    return change
