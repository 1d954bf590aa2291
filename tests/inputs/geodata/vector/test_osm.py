import shapely
from geodata_kit import SHAPE, buildings
from kit import to_degrees


def write_osm(path, ways):
    nodes, text = [], ""
    for number, (shape, tags) in enumerate(ways, 1):
        first, corners = len(nodes) + 1, shapely.get_coordinates(to_degrees(shape))[:-1]
        nodes += [f'<node id="{first + i}" lat="{y:.7f}" lon="{x:.7f}"/>' for i, (x, y) in enumerate(corners)]
        refs = "".join(f'<nd ref="{first + i % len(corners)}"/>' for i in range(len(corners) + 1))
        text += f'<way id="{number}">{refs}' + "".join(f'<tag k="{k}" v="{v}"/>' for k, v in tags.items()) + "</way>"
    path.write_text(f'<?xml version="1.0"?>\n<osm version="0.6">{"".join(nodes)}{text}</osm>')


def test_osm_parts_and_storeys(tmp_path):
    ways = [
        (SHAPE, {"building": "yes", "height": "8", "name": "Tower"}),
        (shapely.box(25, 32, 35, 38), {"building:part": "yes", "height": "574'"}),
        (shapely.box(60, 0, 70, 9), {"building": "yes", "building:levels": "3", "roof:levels": "1"}),
        (shapely.box(80, 0, 90, 9), {"building": "yes"}),
        (shapely.box(80, 0, 90, 9), {"building:part": "yes", "height": "12 m"}),
        (shapely.box(-90, 0, -80, 9), {"leisure": "park"}),
    ]
    write_osm(tmp_path / "b.osm", ways)
    found = [(b.name, round(b.height_m, 1)) for b in buildings(tmp_path, file="b.osm")]
    assert sorted(found) == [("OSM 3", 16), ("OSM 5", 12), ("Tower", 8), ("Tower", 175)]
