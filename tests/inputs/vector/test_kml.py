import pytest
import shapely
from geodata_kit import SHAPE, SHED, TOWER, box_faces, corners, counted, doubts, kml_shape, site_with, write_kml, zipped
from kit import refusal, to_degrees, unverified, write_site

from radhaz_geo import assess, load_site


def placemark(name, shape, tag="LineString"):
    points = " ".join(f"{x},{y},0" for x, y in shapely.get_coordinates(to_degrees(shape)))
    return f"<Placemark><name>{name}</name><{tag}><coordinates>{points}</coordinates></{tag}></Placemark>"


def test_kml_folders_paths_and_picking(tmp_path):
    marks = placemark("Yard", shapely.box(-9, -9, 9, 9)) + placemark("Pin", shapely.Point(0, 0), "Point")
    inner = f"<Folder><name>Inner</name>{marks}</Folder>"
    road = placemark("Road", shapely.LineString([(0, 0), (10, 0), (10, 10), (0, 3)]))
    kml = (
        f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{placemark("Lot", SHAPE)}<Folder>'
        f"<name>Outer</name>{inner}</Folder>%s</Document></kml>"
    )
    zipped(tmp_path / "f.kmz", {"files/any name.kml": kml % ""})
    (tmp_path / "f.kml").write_text(kml % road)

    def fences(**keys):
        return {f.name: round(f.enclosure.area) for f in load_site(write_site(tmp_path, fences=[keys])).fences}

    assert fences(file="f.kmz") == {"Lot": 300, "Yard": 324}
    assert (
        fences(file="f.kml", layer="outer")
        == fences(file="f.kml", feature="yard")
        == fences(file="f.kml", name="Yard")
        == {"Yard": 324}
    )
    assert fences(file="f.kml") == {"Lot": 300, "Yard": 324}
    road_alone = write_site(tmp_path, fences=[{"file": "f.kml", "feature": "Road"}])
    assert [round(gap.length, 1) for gap in load_site(road_alone).fences[0].gaps] == [3.0]
    assert 'The names are "Lot"' in refusal(write_site(tmp_path, fences=[{"file": "f.kml", "feature": "Nope"}]))


RELATIVE, EXTRUDED = "<altitudeMode>relativeToGround</altitudeMode>", "<extrude>1</extrude>"
ABSOLUTE = "<altitudeMode>absolute</altitudeMode>"


def walled(mode, bottom, top):
    rings = [" ".join(",".join(map(str, p)) for p in [*f, f[0]]) for f in box_faces(TOWER, bottom, top, "EPSG:4326")]
    face = (
        "<Polygon>{}<outerBoundaryIs><LinearRing><coordinates>{}</coordinates></LinearRing></outerBoundaryIs></Polygon>"
    )
    return f"<MultiGeometry>{''.join(face.format(mode, ring) for ring in rings)}</MultiGeometry>"


@pytest.mark.parametrize(
    ("drawn", "height_m"),
    [
        (kml_shape(TOWER, 30, EXTRUDED + RELATIVE), 30),
        (kml_shape(shapely.LineString(TOWER.exterior), 30, EXTRUDED + RELATIVE), 30),
        (kml_shape(TOWER, 1, RELATIVE), None),
        (kml_shape(TOWER, 5, RELATIVE), None),
        (kml_shape(TOWER, 1, EXTRUDED + RELATIVE), None),
        (kml_shape(TOWER, 730, EXTRUDED + ABSOLUTE), None),
        (walled(RELATIVE, 0, 30), 30),
        (walled(ABSOLUTE, 700, 730), 30),
    ],
    ids=range(8),
)
def test_only_a_shape_that_stands_on_the_ground_has_a_height(tmp_path, drawn, height_m):
    write_kml(tmp_path / "b.kml", [("Tower", drawn)])
    [tower] = site_with(tmp_path, {"file": "b.kml"}).buildings
    assert (tower.height_m, tower.footprint.area) == (height_m, pytest.approx(400, abs=0.1))


def test_an_outline_lifted_above_the_default_height_is_doubted(tmp_path):
    write_kml(tmp_path / "b.kml", [("Tower", kml_shape(TOWER, 30, RELATIVE))])
    assert unverified(assess(site_with(tmp_path, {"file": "b.kml", "default_height": 4}))).count("drawn-higher") == 1


@pytest.mark.parametrize(("where", "bears"), [(TOWER, True), (SHED, False)])
def test_a_model_is_doubted_where_it_stands(tmp_path, where, bears):
    [(x, y)] = corners(where.centroid)
    model = f"<Model><Location><longitude>{x}</longitude><latitude>{y}</latitude></Location></Model>"
    write_kml(tmp_path / "b.kml", [("Shed", kml_shape(SHAPE)), ("Hall", model)])
    site = site_with(tmp_path, {"file": "b.kml", "height": 4})
    assert counted(site) == (2, 1, {"drawn as a 3D model": 1})
    assert ("dropped-feature" in unverified(assess(site))) == bears


@pytest.mark.parametrize(("href", "expected"), [("files/b.kml", []), ("elsewhere.kml", ["dropped-feature"])])
def test_a_link_is_doubted_unless_the_archive_holds_it(tmp_path, href, expected):
    write_kml(tmp_path / "b.kml", [("Shed", kml_shape(SHED))])
    link = f"<kml><NetworkLink><Link><href>{href}</href></Link></NetworkLink></kml>"
    zipped(tmp_path / "b.kmz", {"doc.kml": link, "files/b.kml": (tmp_path / "b.kml").read_text()})
    assert doubts(site_with(tmp_path, {"file": "b.kmz"})) == expected


def test_undeclared_prefixes_bare_ampersands_and_name_field(tmp_path):
    data = '<ExtendedData><Data name="use"><value>R&D</value></Data></ExtendedData>'
    write_kml(tmp_path / "b.kml", [("A", data + kml_shape(SHED))], '<atom:link xsi:type="x"/>')
    assert site_with(tmp_path, {"file": "b.kml", "name_field": "use"}).buildings[0].name == "R&D"
