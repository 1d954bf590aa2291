"""The files that lie beside a data file and are read along with it."""

from pathlib import Path

from radhaz_geo.inputs.files.paths import in_any_case

_RASTERS = ".tif .tiff .gtif .gtiff .png .jpg .jpeg .jp2 .asc .txt .grd .img .hgt .dt0 .dt1 .dt2"
# Bare numbers, which a .hdr explains.
RAW_RASTERS = (".bil", ".bip", ".bsq", ".flt", ".dat", ".bin", ".raw", ".img")


def companions(path: Path) -> list[Path]:
    """The files that are read along with a Shapefile or a raster."""
    if path.suffix.lower() == ".shp":
        return _present([path.with_suffix(ending) for ending in (".shx", ".dbf", ".prj", ".cpg")])
    return list(raster_sidecars(path).values())


def raster_sidecars(path: Path) -> dict[str, Path]:
    """By role: world, prj, aux, mask, header and spill. Of rival names the first counts."""
    suffix = path.suffix.lower()
    if suffix not in (*_RASTERS.split(), *RAW_RASTERS):
        return {}
    short = f".{suffix[1]}{suffix[-1]}w"
    endings = {
        "world": [short, f"{suffix}w", ".wld", f"{suffix}.wld", f"{short}x"],
        "prj": [".prj", f"{suffix}.prj"],
        "aux": [f"{suffix}.aux.xml", ".aux.xml"],
        "mask": [f"{suffix}.msk"],
        "header": [".hdr", f"{suffix}.hdr"] if suffix in RAW_RASTERS else [],
        "spill": [".ige"] if suffix == ".img" else [],
    }
    found = {role: _present([path.with_name(path.stem + end) for end in ends]) for role, ends in endings.items()}
    return {role: files[0] for role, files in found.items() if files}


def _present(paths: list[Path]) -> list[Path]:
    return [found for path in paths if (found := in_any_case(path)).is_file()]
