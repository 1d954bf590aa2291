"""The files that lie beside a data file and are read along with it."""

from pathlib import Path

from radhaz_geo.inputs.files.paths import in_any_case


def companions(path: Path) -> list[Path]:
    """The files that are read along with a Shapefile or a picture."""
    suffix = path.suffix.lower()
    wanted: tuple[str, ...] = (".shx", ".dbf", ".prj", ".cpg") if suffix == ".shp" else ()
    if suffix in (".tif", ".tiff", ".png", ".jpg", ".jpeg"):
        wanted = (f".{suffix[1]}{suffix[-1]}w", ".wld", ".prj")
    return [found for ending in wanted if (found := in_any_case(path.with_suffix(ending))).is_file()]
