import pytest
import shapely
from kit import box, write_geojson, write_site, write_terrain

from radhaz_geo.inputs.load import load
from radhaz_geo.inputs.sitefile.tables import Unsaved


def test_a_building_is_read_again_once_a_dish_is_put_on_it(tmp_path):
    """Of two heights the taller is drawn, but not under a dish, which it would lift."""
    write_geojson(tmp_path / "b.json", [(shapely.box(20, -5, 30, 5), {"name": "Hall", "height": 10, "max_height": 20})])
    path = write_site(tmp_path, [{"offset": [25, 0]}], [{"file": "b.json"}])
    beside, memory = path.read_bytes(), {}
    mounted = beside.replace(b"[[antenna]]\n", b'[[antenna]]\nmounted_on = "Hall"\n')
    heights_m = [load(Unsaved(path, text), memory=memory).buildings[0].height_m for text in (beside, mounted)]
    assert heights_m == [20, 10]


def test_buildings_are_set_on_the_terrain_again_once_its_table_changes(tmp_path):
    """The ground rises by a tenth of a unit for each metre north."""
    terrain = write_terrain(tmp_path, lambda east, north: 700 + north / 10)
    path = write_site(tmp_path, buildings=[{"offsets": box(-5, 45, 5, 55), "height": 9}], terrain=terrain)
    in_metres, memory = path.read_bytes(), {}
    in_feet = in_metres.replace(b'unit = "m"', b'unit = "ft"')
    bases_m = [load(Unsaved(path, text), memory=memory).buildings[0].base_m for text in (in_feet, in_metres)]
    assert bases_m == pytest.approx([1.524, 5], abs=0.01)


def test_buildings_are_set_on_the_terrain_again_once_the_beam_turns_toward_them(tmp_path, monkeypatch):
    """Of a large raster, only the ground under the northward beam is read, which ends short of the building."""
    monkeypatch.setattr("radhaz_geo.inputs.raster.terrain._FEW_CELLS", 0)
    terrain = write_terrain(tmp_path, lambda east, north: 700 - north / 10, 800)
    path = write_site(tmp_path, buildings=[{"offsets": box(-5, -305, 5, -295), "height": 9}], terrain=terrain)
    northward, memory = path.read_bytes(), {}
    southward = northward.replace(b"azimuth = 0", b"azimuth = 180")
    bases_m = [load(Unsaved(path, text), memory=memory).buildings[0].base_m for text in (northward, southward)]
    assert bases_m[0] < 25 and bases_m[1] == pytest.approx(30, abs=0.01)
