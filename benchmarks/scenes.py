"""Generated sites for the benchmark. All are invented, and the same on every run."""

import json
import math
from pathlib import Path

import numpy as np
import pyogrio.raw
import rasterio
import shapely
from numpy.typing import NDArray
from pyproj import Transformer
from rasterio.windows import Window

LATITUDE, LONGITUDE, UTM = 40.0, -105.0, "EPSG:32613"
EAST_M, NORTH_M = Transformer.from_crs("EPSG:4326", UTM, always_xy=True).transform(LONGITUDE, LATITUDE)
SITE = f'[site]\nname = "Invented"\nlatitude = {LATITUDE}\nlongitude = {LONGITUDE}\n'
FENCE = "[[fence]]\noffsets = [[-8, -8], [8, -8], [8, 8], [-8, 8]]\n"
# 13,000 buildings then cover 3.4 km by 3.4 km.
BLOCK_M = 30.0
DISH_PITCH_M = 22.0
MANHATTAN, HOST = (-74.0145, 40.71), "90 West Street"


def dish(
    name: str,
    diameter_m: float,
    power_w: float,
    pointing: str,
    offset_m: tuple[float, float] = (0, 0),
    height_m: float | None = None,
) -> str:
    height_m = height_m or diameter_m / 2 + 1.2
    return (
        f'[[antenna]]\nname = "{name}"\ndiameter = {diameter_m:.3f}\nfrequency = "14.25 GHz"\npower = {power_w:.1f}\n'
        f"efficiency = 0.65\nfeed_diameter = {diameter_m / 10:.3f}\nmount_height = {height_m:.2f}\n"
        f"offset = [{offset_m[0]}, {offset_m[1]}]\n{pointing}\n"
    )


def one_dish(path: Path, seed: int = 0, more: str = "") -> Path:
    """Each seed gives another dish, power and pointing, so that no site can reuse another's work."""
    random = np.random.default_rng(seed)
    pointing = f"azimuth = {random.uniform(100, 260):.1f}\nelevation = {random.uniform(10, 45):.1f}"
    diameter_m = random.uniform(1.2, 4.6)
    # Far enough apart that a batch need not add their beams.
    site = SITE.replace(f"{LATITUDE}", f"{LATITUDE + seed % 50 / 10:g}").replace(
        f"{LONGITUDE}", f"{LONGITUDE + seed // 50 / 5:g}"
    )
    path.write_text(site + dish("ES-1", diameter_m, random.uniform(8, 30) * diameter_m**2, pointing) + FENCE + more)
    return path


def teleport(path: Path, dishes: int, buildings: Path, terrain: Path | None = None, harsh: bool = False) -> Path:
    """Dishes of 2.4 to 9 m and 150 to 750 W in a square, each over its own 100° of arc.

    `harsh` doubles the power, and ends every arc at 6° of elevation, in among the buildings.
    """
    side = math.ceil(math.sqrt(dishes))
    half_m = side * DISH_PITCH_M / 2 + 10
    text = SITE
    for number in range(dishes):
        part = number * 7 % dishes / (dishes - 1)
        offset_m = tuple((place - (side - 1) / 2) * DISH_PITCH_M for place in divmod(number, side))
        west = 130 if harsh else 145 + number % 21
        text += dish(
            f"ES-{number + 1}",
            2.4 + 6.6 * part,
            (150 + 600 * part) * (1 + harsh),
            f'arc = ["{west}W", "{west - 100}W"]',
            offset_m,
        )
    text += f"[[fence]]\noffsets = {[[x * half_m, y * half_m] for x, y in ((-1, -1), (1, -1), (1, 1), (-1, 1))]}\n"
    text += f'[[building]]\nfile = "{buildings.name}"\n'
    path.write_text(text + (f'[terrain]\nfile = "{terrain.name}"\nunit = "m"\n' if terrain else ""))
    return path


def gateway(path: Path, dishes: int) -> Path:
    """Tracking dishes of 1.85 m and 25 W at 29 GHz, 5 m apart in rows of eight."""
    offsets_m = [[(number % 8 - 3.5) * 5, (number // 8 - (dishes / 8 - 1) / 2) * 5] for number in range(dishes)]
    x_m, y_m = (np.max(offsets_m, axis=0) + 7).tolist()
    path.write_text(
        f'{SITE}[[antenna]]\nname = "GW"\ndiameter = 1.85\nfrequency = "29 GHz"\npower = 25\nefficiency = 0.6\n'
        f"azimuth = [0, 360]\nelevation = [10, 90]\nmount_height = 2.1\nquantity = {dishes}\noffsets = {offsets_m}\n"
        f"[[fence]]\noffsets = {[[-x_m, -y_m], [x_m, -y_m], [x_m, y_m], [-x_m, y_m]]}\n"
    )
    return path


def grazing(path: Path) -> Path:
    """A level beam whose lower edge is at head height."""
    path.write_text(SITE + dish("ES-1", 2.4, 100, "azimuth = 200\nelevation = 0", height_m=2 + 2.4) + FENCE)
    return path


def passing(path: Path, is_on_an_arc: bool) -> Path:
    """A fenced dish that exceeds nowhere, so that its review has margins."""
    town, hills = city(path.with_suffix(".gpkg"), 2000, 120), terrain(path.with_suffix(".tif"), 1000, 2)
    pointing = 'arc = ["135W", "72W"]' if is_on_an_arc else "azimuth = 200\nelevation = 35"
    surroundings = f'[[building]]\nfile = "{town.name}"\n[terrain]\nfile = "{hills.name}"\nunit = "m"\n'
    path.write_text(SITE + dish("ES-1", 2.4, 100, pointing) + FENCE + surroundings)
    return path


def with_ranges(path: Path, dishes: int) -> Path:
    """Dishes on roofs of unsure height, among buildings whose heights are estimates, on terrain with wide cells."""
    town, hills = city(path.with_suffix(".gpkg"), 2000, 120, "est_height"), terrain(path.with_suffix(".tif"), 60, 60)
    text = f'{SITE}controls = ["training", "signs", "lockout"]\n'
    for number, east_m in enumerate(range(0, 25 * dishes, 25), 1):
        text += dish(
            f"ES-{number}", 2.4, 100, f'azimuth = 200\nelevation = 35\nmounted_on = "Hall {number}"', (east_m, 0), 4
        )
        corners_m = [[east_m + x, y] for x, y in ((-10, -10), (10, -10), (10, 10), (-10, 10))]
        text += f'[[building]]\nname = "Hall {number}"\noffsets = {corners_m}\n'
        text += 'height = [10, 16]\nroof_access = "controlled"\n'
    path.write_text(
        f'{text}[[building]]\nfile = "{town.name}"\n[terrain]\nfile = "{hills.name}"\nunit = "m"\nbare_earth = true\n'
    )
    return path


def in_a_band(path: Path) -> None:
    path.write_text(path.read_text().replace('"14.25 GHz"', '"Ku"'))


def rooftop(path: Path, streets: Path) -> Path:
    """One dish on 90 West Street in Manhattan, or on its stand-in in osm_city.py."""
    antenna = dish("ES-1", 3.8, 400, f'azimuth = 298\nelevation = 15\nmounted_on = "{HOST}"')
    path.write_text(
        f'[site]\nname = "Rooftop"\nlatitude = {MANHATTAN[1]}\nlongitude = {MANHATTAN[0]}\n{antenna}'
        f"[[building]]\nfile = {json.dumps(str(streets))}\n"
    )
    return path


def city(path: Path, count: int, clear_m: float, height_field: str = "height_m") -> Path:
    """L-shaped buildings on a grid, mostly low with a few towers, around a clear square."""
    random = np.random.default_rng(1)
    side = math.ceil(math.sqrt(count + (2 * clear_m / BLOCK_M + 1) ** 2))
    centres_m = (np.mgrid[:side, :side].reshape(2, -1).T - (side - 1) / 2) * BLOCK_M
    centres_m = centres_m[np.abs(centres_m).max(axis=1) > clear_m]
    centres_m = centres_m[np.argsort(np.abs(centres_m).max(axis=1), kind="stable")][:count]
    outline = np.array([[-1, -1], [1, -1], [1, 0.2], [0.2, 0.2], [0.2, 1], [-1, 1]])
    sizes_m, heights_m = random.uniform(6, 11, (130_000, 1, 2))[:count], random.lognormal(2.1, 0.65, 130_000)[:count]
    shapes = shapely.polygons(centres_m[:, None] + outline * sizes_m + [EAST_M, NORTH_M])
    columns = [np.clip(heights_m, 3, 150).round(1)]
    pyogrio.raw.write(
        str(path), shapely.to_wkb(shapes), columns, [height_field], driver="GPKG", geometry_type="Polygon", crs=UTM
    )
    return path


def _hills_m(east_m: NDArray[np.float64], north_m: NDArray[np.float64]) -> NDArray[np.float64]:
    return 1600 + 12 * np.sin(east_m / 310) * np.cos(north_m / 420) + 0.6 * np.sin(east_m / 23) * np.sin(north_m / 17)


def terrain(path: Path, cells: int, cell_m: float) -> Path:
    """Rolling hills, written in strips."""
    half_m = cells * cell_m / 2
    profile = {"driver": "GTiff", "width": cells, "height": cells, "count": 1, "dtype": "float32", "crs": UTM}
    profile |= {"transform": rasterio.Affine(cell_m, 0, EAST_M - half_m, 0, -cell_m, NORTH_M + half_m), "tiled": True}
    steps_m = (np.arange(cells) + 0.5) * cell_m - half_m
    with rasterio.open(path, "w", **profile) as raster:
        for top in range(0, cells, 512):
            rows = _hills_m(steps_m, -steps_m[top : top + 512, None]).astype("float32")
            raster.write(rows, 1, window=Window(0, top, cells, len(rows)))
    return path
