"""What a terrain file's name and metadata say that it is."""

import re

from radhaz_geo.inputs.raster.opening import OpenRaster

_BARE = r"dtm|dgm|mnt|bare ?earth|fabdem|terrain model"
_KINDS = {
    "canopy": r"n ?dsm|n ?dom|chm|mnh|canopy|normali[sz]ed|height above ground|hag|(tree|veg\w*|building) heights?",
    "picture": r"hill ?shade\w*|shaded( ?relief)?|slope(?! (county|borough))(?<!north slope)|aspect|intensity|"
    r"ortho(photo|image|mosaic)?|naip|terrain ?rgb|terrarium",
    "surface": r"dsm|mns|dom \d+|surface model|(first|1 st) returns?|highest hits?|glo \d0|cop ?(dem|\d0)|copernicus|"
    r"aw 3 d|alos|alpsmlc?|aster|astgtmv?|gdem|tan ?dem ?x|tdm 1|arctic ?dem|eu ?dem",
    "srtm": r"srtm\w*|nasadem",
    "feet": r"(us)?ft(us)?|feet|foot",
    "usgs": r"usgs|3 dep|ned",
}


def _words(text: str) -> str:
    """`siteDSM_1m` is `site dsm 1 m`."""
    return " ".join(re.findall(r"[A-Z]+(?![a-z])|[A-Z]?[a-z]+|\d+", text)).lower()


def is_bare_earth(text: str) -> bool:
    return bool(re.search(rf"\b({_BARE})\b", _words(text)))


def labels(tile: OpenRaster, band: int) -> dict[str, str]:
    """For each kind that it is said to be, the word that says so."""
    dataset = tile.dataset
    tags = [value for key, value in (dataset.tags() | dataset.tags(band)).items() if "SOFTWARE" not in key]
    metadata = " ; ".join([*tags, dataset.descriptions[band - 1] or "", *tile.notes.words])[:100_000]
    found: dict[str, str] = {}
    for text, is_name in ((" ; ".join(tile.names), True), (metadata, False)):
        for kind, pattern in _KINDS.items():
            # A bare-earth model may name what it was made from, and metadata may speak of anything in feet.
            if kind in ("canopy", "surface", "srtm", "picture") and is_bare_earth(text):
                pattern = r"hill ?shade\w*|shaded relief" if kind == "picture" and is_name else ""
            if pattern and (is_name or kind != "feet") and (word := re.search(rf"\b({pattern})\b", _words(text))):
                found.setdefault(kind, word[0])
    # "Slope" and the like are also parts of place names, so they count only where nothing says "elevation".
    is_weak = found.get("picture") in ("slope", "aspect", "ortho", "intensity")
    if is_weak and re.search(r"\b(dem|elevation|usgs)\b", name := _words(tile.names[-1])):
        is_last = re.search(rf"\b{found['picture']}( \d+| m| deg\w*| pct)* \w+$", name)
        return found if is_last else {kind: word for kind, word in found.items() if kind != "picture"}
    return found
