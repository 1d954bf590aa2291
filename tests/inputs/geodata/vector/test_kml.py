import shapely
from geodata_kit import SHAPE, zipped
from kit import refusal, to_degrees, write_site

from radhaz_geo import load_site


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
    assert '"Road" is open: its ends are 3.0 m' in refusal(write_site(tmp_path, fences=[{"file": "f.kml"}]))
    assert 'The names are "Lot"' in refusal(write_site(tmp_path, fences=[{"file": "f.kml", "feature": "Nope"}]))
