"""Writes a scene as a site file, with the files that it names."""

import csv
import json
from functools import cache

import geopandas
import numpy as np
import openpyxl
import shapely
from kit import local_crs, reproject, table, write_raster

from laws.scene import CELLS_M
from radhaz_geo import load_site

FOOT_M = 0.3048
TERRAIN_HALF_M = 1080
_LENGTHS = "diameter width height length feed_diameter feed_distance mount_height rim_height body_height default_height"
_OTHER_ACCESS = {"public": "none", "controlled": "public", "none": "public"}


@cache
def _origin_in_wgs84(latitude, longitude, datum):
    """How a datum is shifted is no subject of these laws, so the product's own shift is taken."""
    if not datum:
        return latitude, longitude
    antenna = {"type": "omni", "frequency": 1, "power": 1, "gain": 0, "mount_height": 1}
    place = {"latitude": latitude, "longitude": longitude, "datum": datum}
    return load_site({"site": place, "antenna": [antenna]}).frame.lat_lon(0, 0)


class Writer:
    """`tables` has the keys that were written, as pairs of a table's name and its keys."""

    def __init__(self, scene, folder):
        self.scene, self.folder, self.tables = scene, folder, []
        self.crs = local_crs(*_origin_in_wgs84(*map(scene.site.get, ("latitude", "longitude", "datum"))))
        self._random = np.random.default_rng(scene.order)

    def write(self):
        """Returns the path of the site file."""
        scene = self.scene
        self.folder.mkdir(parents=True, exist_ok=True)
        listed = self._shuffled([*self._antennas(), *self._outlines()])
        self.tables = [("site", self._with_units(scene.site)), *listed]
        if scene.terrain:
            self.tables.append(("terrain", self._terrain()))
        single = ("site", "terrain", "inventory")
        text = "\n".join(table(f"[{name}]" if name in single else f"[[{name}]]", keys) for name, keys in self.tables)
        (self.folder / "site.toml").write_text(f"# Invented.\n{text}", encoding="utf-8")
        return self.folder / "site.toml"

    def _shuffled(self, items):
        return [items[index] for index in self._random.permutation(len(items))]

    def _length(self, metres):
        return f"{metres / FOOT_M:.9f} ft" if self.scene.in_feet else f"{metres:.9f} m".replace(".000000000", "")

    def _offset(self, point):
        return [self._length(metres) if self.scene.in_feet else float(metres) for metres in point]

    def _with_units(self, keys):
        return {key: self._length(value) if key in _LENGTHS.split() else value for key, value in keys.items()}

    def _degrees(self, corners):
        return shapely.get_coordinates(reproject(shapely.MultiPoint(corners), self.crs, "EPSG:4326")).tolist()

    # Antennas

    def _antenna(self, antenna):
        keys = self._with_units({key: value for key, value in antenna.items() if key not in ("on", "by_position")})
        if not isinstance(frequency := keys["frequency"], str):
            keys["frequency"] = f"{'-'.join(f'{mhz:g}' for mhz in sorted(set(frequency)))} MHz"
        keys |= {key: f"{keys[key]:.9f} W" for key in ("power", "eirp", "erp") if key in keys}
        if "no_transmit" in keys:
            keys["no_transmit"] = [
                f"{first:.6f} to {last:.6f}" + (f" below {below:g}" if below else "")
                for first, last, below in keys["no_transmit"]
            ]
        if antenna.get("on"):
            keys["mounted_on"] = self.scene.outline(antenna["on"]).name
        if "offsets" in keys:
            keys["offsets"] = list(map(self._offset, keys["offsets"]))
        elif antenna.get("by_position") and not self.scene.site.get("datum"):
            [(keys["longitude"], keys["latitude"])], keys["datum"] = self._degrees([keys.pop("offset")]), "WGS84"
        else:
            keys["offset"] = self._offset(keys["offset"])
        return keys

    def _antennas(self):
        """A row of an inventory holds no lists, so an antenna that has one stays a table."""
        antennas = list(map(self._antenna, self.scene.antennas))
        rows = [
            keys
            for keys in antennas
            if self.scene.inventory and not any(isinstance(keys[key], list) for key in keys if key != "offset")
        ]
        tables = [("antenna", keys) for keys in antennas if keys not in rows]
        return [*tables, ("inventory", self._inventory(self._shuffled(rows)))] if rows else tables

    def _inventory(self, rows):
        for row in rows:
            if "offset" in row:
                row["east"], row["north"] = (own if isinstance(own, str) else f"{own} m" for own in row.pop("offset"))
        shared = rows[0]["frequency"] if len({row["frequency"] for row in rows}) == 1 else None
        columns = [key for key in dict.fromkeys(key for row in rows for key in row) if key != "frequency" or not shared]
        cells = [columns, *([str(row.get(key, "")) for key in columns] for row in rows)]
        keys = {"file": f"antennas.{self.scene.inventory}", "columns": {key: key for key in columns}}
        if self.scene.inventory == "csv":
            with (self.folder / keys["file"]).open("w", newline="", encoding="utf-8") as file:
                csv.writer(file).writerows(cells)
        else:
            workbook = openpyxl.Workbook()
            workbook.active.title = keys["sheet"] = "Antennas"
            for row in cells:
                workbook.active.append(row)
            workbook.save(self.folder / keys["file"])
        return keys | ({"defaults": {"frequency": shared}} if shared else {})

    # Buildings, platforms and fences

    def _table_keys(self, outline):
        """All but the shape, and a height that a file's field gives."""
        keys = dict(outline.keys)
        if outline.on:
            keys["mounted_on"] = self.scene.outline(outline.on).name
        if outline.kind in ("fence", "bridge"):
            return keys
        if outline.source == "range":
            keys["height"] = list(map(self._length, outline.height))
        elif outline.source == "default":
            keys["default_height"] = self._length(outline.height)
        elif outline.source == "exact" and not outline.is_in_a_file:
            keys["height"] = self._length(outline.height)
        return keys

    def _outlines(self):
        """Outlines of one format whose tables would be the same share a file."""
        tables, files = [], {}
        for outline in self.scene.outlines:
            keys, kind = self._table_keys(outline), "building" if outline.kind == "bridge" else outline.kind
            fields = {"name": outline.name}
            if outline.kind in ("building", "platform") and outline.source in ("exact", "storeys"):
                fields["height" if outline.source == "exact" else "building:levels"] = outline.height
            if not outline.is_in_a_file:
                is_in_degrees = outline.form == "coordinates" and not self.scene.site.get("datum")
                shape = self._degrees(outline.corners) if is_in_degrees else list(map(self._offset, outline.corners))
                keys |= {"name": outline.name, "coordinates" if is_in_degrees else "offsets": shape}
                if outline.route == "overrides":
                    files.setdefault((kind, "geojson", "{}", ""), []).append((outline, fields, None))
                    keys["overrides"] = True
                tables.append((kind, keys))
                continue
            own_keys = keys if outline.route == "picked" else None
            if outline.route == "picked":
                accesses = ("access", "roof_access") if kind == "building" else ("access",)
                keys = {key: keys[key] for key in keys if key in ("mounted_on", "default_height")}
                keys |= {key: _OTHER_ACCESS[own_keys.get(key, "public")] for key in accesses}
            # Fences and namesakes have a file each, since `feature` takes all that have its name.
            has_twin = sum(other.name == outline.name for other in self.scene.outlines) > 1
            alone = str(outline.number) if kind == "fence" or has_twin else ""
            files.setdefault((kind, outline.form, json.dumps(keys), alone), []).append((outline, fields, own_keys))
        for number, ((kind, form, keys, _), members) in enumerate(files.items()):
            reading = self._file(f"{kind}-{number}.{form}", self._shuffled(members))
            named = {"feature": members[0][0].name} if kind == "fence" else {}
            tables.append((kind, reading | json.loads(keys) | named))
            for outline, _, own_keys in members:
                if own_keys is not None:
                    if "height" in own_keys:
                        reading = {key: value for key, value in reading.items() if not key.startswith("height")}
                    tables.append((kind, reading | own_keys | {"feature": outline.name}))
        return tables

    def _file(self, name, members):
        """Returns the keys that read it."""
        path, rows = self.folder / name, [fields for _, fields, _ in members]
        rings = [self._degrees(outline.corners) for outline, *_ in members]
        if path.suffix == ".osm":
            path.write_text(_osm([outline for outline, *_ in members], rows, rings), encoding="utf-8")
        elif path.suffix == ".kml":
            path.write_text(_kml(rows, rings), encoding="utf-8")
        elif path.suffix == ".geojson":
            path.write_text(_geojson(rows, rings), encoding="utf-8")
        else:
            return _write_geopackage(path, rows, rings)
        return {"file": name}

    def _terrain(self):
        terrain, cell_m = self.scene.terrain, CELLS_M[self.scene.terrain.kind]
        steps_m = np.arange(-TERRAIN_HALF_M, TERRAIN_HALF_M, cell_m) + cell_m / 2
        east_m, north_m = np.meshgrid(steps_m, -steps_m)
        heights_m = 300.37 + terrain.slope[0] * east_m + terrain.slope[1] * north_m
        keys = {"file": "ground.tif", "crs": self.crs}
        if terrain.kind != "no unit":
            keys["unit"] = "ft" if self.scene.in_feet else "m"
        if terrain.kind == "wide cells":
            keys["bare_earth"] = True
        heights = (heights_m / (FOOT_M if keys.get("unit") == "ft" else 1)).astype("float32")
        write_raster(self.folder / "ground.tif", heights, -TERRAIN_HALF_M, TERRAIN_HALF_M, cell_m, self.crs)
        return keys


def _geojson(rows, rings):
    features = [
        {"type": "Feature", "properties": row, "geometry": {"type": "Polygon", "coordinates": [[*ring, ring[0]]]}}
        for row, ring in zip(rows, rings, strict=True)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})


def _write_geopackage(path, rows, rings):
    """As a county would publish it: with its own names for the fields, and heights in feet."""
    frame = geopandas.GeoDataFrame(rows, geometry=list(map(shapely.Polygon, rings)), crs=4326)
    keys = {"file": path.name, "layer": "outlines", "crs": "EPSG:4326", "name_field": "LABEL"}
    if "height" in frame:
        frame["TOP"] = frame.pop("height") / FOOT_M
        keys |= {"height_field": "TOP", "height_unit": "ft"}
    path.unlink(missing_ok=True)
    frame.rename(columns={"name": "LABEL"}).to_file(path, layer="outlines")
    return keys


def _kml(rows, rings):
    marks = []
    for row, ring in zip(rows, rings, strict=True):
        data = "".join(f'<Data name="{key}"><value>{row[key]}</value></Data>' for key in row if key != "name")
        points = " ".join(f"{longitude},{latitude}" for longitude, latitude in [*ring, ring[0]])
        marks.append(
            f"<Placemark><name>{row['name']}</name><ExtendedData>{data}</ExtendedData><Polygon><outerBoundaryIs>"
            f"<LinearRing><coordinates>{points}</coordinates></LinearRing></outerBoundaryIs></Polygon></Placemark>"
        )
    return f"<kml><Document>{''.join(marks)}</Document></kml>"


def _osm(outlines, rows, rings):
    nodes, ways = [], []
    for outline, row, ring in zip(outlines, rows, rings, strict=True):
        way = len(ways) + 1
        ids = [100 * way + index for index in range(len(ring))]
        nodes += [f'<node id="{ref}" lat="{y:.11f}" lon="{x:.11f}"/>' for ref, (x, y) in zip(ids, ring, strict=True)]
        tags = {
            "building": {"building": "yes"},
            "platform": {"man_made": "bridge"},
            "bridge": {"highway": "primary", "bridge": "yes", "layer": outline.layer, "height": outline.height},
            "fence": {"barrier": "fence"},
        }[outline.kind] | row
        refs = "".join(f'<nd ref="{ref}"/>' for ref in ids + ids[:1] * (outline.kind != "bridge"))
        labels = "".join(f'<tag k="{key}" v="{value}"/>' for key, value in tags.items() if value is not None)
        ways.append(f'<way id="{way}">{refs}{labels}</way>')
    return f'<osm version="0.6">{"".join(nodes + ways)}</osm>'


def write(scene, folder):
    return Writer(scene, folder).write()
