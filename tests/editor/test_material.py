"""The user's own files: where they may be written, what is asked about them, and what the site then holds."""

import base64
import io
import tomllib

import geopandas
import pytest
import shapely
from editor_kit import HOST, Editor, at, write_plan
from kit import refusal, to_degrees, write_geojson, write_site, write_terrain
from PIL import Image

from radhaz_geo import load_site
from radhaz_geo.basics import caps


@pytest.fixture
def editor(tmp_path):
    (tmp_path / "site").mkdir()
    return Editor(write_site(tmp_path / "site", site={"units": "m"}))


def send(editor, name, content, offset=0, status=200):
    return editor.ask("upload", status, name=name, offset=offset, piece=base64.b64encode(content).decode())


def upload(editor, *paths):
    editor.ask("upload-begin")
    for path in paths:
        content = path.read_bytes()
        for offset in range(0, len(content), 20_000):
            send(editor, path.name, content[offset : offset + 20_000], offset)
    return editor.ask("upload-finish")["file"]


def preview(editor, use, file, **answers):
    shown = editor.ask("preview", change={"do": "file", "use": use, "file": file, "answers": answers})
    still_open = [key for key, _, _, is_open in shown["questions"] if is_open]
    return shown | {"questions": {key: dict(choices) for key, _, choices, _ in shown["questions"]}, "open": still_open}


def site_of(editor):
    editor.saved()
    return load_site(editor.session.draft.path)


def files_in(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    ("name", "kept"),
    [
        ("../../a.kml", "a.kml"),
        ("..\\..\\a.kml", "a.kml"),
        ("/tmp/a.kml", "a.kml"),
        ("C:a*\0<b>.kml", "C_a___b_.kml"),
        ("nul.kml", "_nul.kml"),
        ("..a.kml", "a.kml"),
        ("Zaun süd (2).KML", "Zaun süd (2).KML"),
    ],
)
def test_an_upload_lands_in_the_data_folder(tmp_path, editor, name, kept):
    send(editor, name, b"x")
    editor.ask("upload-finish")
    assert files_in(tmp_path) == {"site/site.toml", f"site/site-data/own/{kept}"}


def test_what_is_refused_or_cancelled_leaves_nothing(tmp_path, editor, monkeypatch):
    for name in ("..", "site.toml", "run.exe", "unsaved.bak", ""):
        assert "not a kind of file" in str(send(editor, name, b"x", status=422))
    assert "missing" in str(send(editor, "a.kml", b"x", 5, 422))
    assert editor.client.post("/api/upload?token=wrong", base_url=HOST, json={}).status_code == 403
    assert editor.post("upload", name="a.kml", piece="A" * 1_000_000).status_code == 413
    send(editor, "a.kml", b"x")
    editor.ask("upload-finish")
    editor.ask("upload-drop")
    monkeypatch.setattr(caps, "UPLOAD_BYTES", 3)
    assert "over the limit" in str(send(editor, "a.kml", b"four", status=422))
    editor.ask("upload-finish", 422)
    assert [path.name for path in (tmp_path / "site").iterdir()] == ["site.toml"]


def test_no_file_is_written_over_and_no_link_is_followed(tmp_path, editor):
    own, names = tmp_path / "site/site-data/own", []
    for content in (b"one", b"one", b"two"):
        send(editor, "a.kml", content)
        names.append(editor.ask("upload-finish")["file"].rpartition("/")[2])
    assert names == ["a.kml", "a.kml", "a-2.kml"] and (own / "a.kml").read_bytes() == b"one"
    (own / "b.kml").symlink_to(tmp_path / "outside.kml")
    send(editor, "b.kml", b"x")
    assert editor.ask("upload-finish")["file"].endswith("b-2.kml") and not (tmp_path / "outside.kml").exists()
    own.rename(tmp_path / "elsewhere")
    own.symlink_to(tmp_path / "elsewhere")
    send(editor, "c.kml", b"x")
    assert "leads out" in str(editor.ask("upload-finish", 422))


def test_a_layer_a_height_field_and_a_unit_are_offered_with_samples(tmp_path, editor):
    for layer in ("lots", "roofs"):
        shapes = [to_degrees(shapely.box(20, y, 30, y + 9)) for y in (0, 20)]
        frame = geopandas.GeoDataFrame({"BLDG_HT": [30, 45]}, geometry=shapes, crs=4326)
        frame.to_file(tmp_path / "city.gpkg", layer=layer)
    file = upload(editor, tmp_path / "city.gpkg")
    shown = preview(editor, "building", file)
    assert shown["faults"] and shown["questions"]["layer"]["roofs"] == "roofs: 2 shapes"
    shown = preview(editor, "building", file, layer="roofs")
    assert shown["questions"]["height_field"]["BLDG_HT"] == "BLDG_HT: 30, 45"
    assert "Height field" in shown["faults"][0] and "height_field" not in shown["faults"][0]
    answers = {"layer": "roofs", "height_field": "BLDG_HT", "height_unit": "ft"}
    shown = preview(editor, "building", file, **answers)
    assert not shown["faults"] and shown["lines"][1].endswith("9.1 m") and len(shown["outlines"]) == 2
    editor.change("file", use="building", file=file, answers=answers)
    assert [b.height_m for b in site_of(editor).buildings] == pytest.approx([9.144, 13.716])


def test_a_shapefile_comes_with_its_parts(tmp_path, editor):
    geopandas.GeoDataFrame(geometry=[to_degrees(shapely.box(-6, -6, 6, 8))], crs=4326).to_file(tmp_path / "yard.shp")
    file = upload(editor, *tmp_path.glob("yard.*"))
    assert "168" in preview(editor, "fence", file)["lines"][0]
    editor.change("file", use="fence", file=file)
    assert site_of(editor).fences[0].enclosure.area == pytest.approx(168, abs=0.01)


def test_terrain_is_previewed_in_the_chosen_unit(tmp_path, editor):
    write_terrain(tmp_path, lambda east, north: 1000 + 0 * east, half=240, cell=8)
    file = upload(editor, *tmp_path.glob("*.tif"))
    assert "304.8 m" in preview(editor, "terrain", file, unit="ft")["lines"][0]
    editor.change("file", use="terrain", file=file, answers={"unit": "ft"})
    assert site_of(editor).ground.origin_m == pytest.approx(304.8)


def test_a_lists_columns_are_offered_with_samples(tmp_path, editor):
    (tmp_path / "list.csv").write_text("name,diameter,frequency,Zork,height,satellite\nA,1.2,Ku,8,3,99W\n")
    file = upload(editor, tmp_path / "list.csv")
    shown = preview(editor, "inventory", file)
    assert shown["faults"] and shown["questions"]["columns.power"]["Zork"] == "Zork: 8"
    assert shown["open"] == ["columns.power", "columns.gain", "columns.mount_height"]
    assert [shown["questions"][f"columns.{key}"][""] for key in ("diameter", "power")] == ["diameter, as found", "none"]
    answers = {"columns.power": "Zork", "columns.mount_height": "height"}
    assert "8 W" in preview(editor, "inventory", file, **answers)["lines"][1]
    editor.change("file", use="inventory", file=file, answers=answers)
    assert site_of(editor).antennas[1].transmitter.stated_power_w == 8


@pytest.mark.parametrize(
    ("text", "use"),
    [
        ("Angle,Gain\n0,48.9\n1,29\n10,4\n180,-10\n", "pattern"),
        ("0 48.9\n1 29\n10 4\n180 -10\n", "pattern"),
        ("Name,Diameter,Power,Azimuth,Gain\nA,2.4,9,100,49\nB,1.2,4,150,43\n", "inventory"),
    ],
)
def test_a_table_is_first_offered_as_what_it_holds(editor, text, use):
    send(editor, "table.csv", text.encode())
    assert editor.ask("upload-finish")["uses"][0] == use


def test_a_file_that_is_dropped_again_is_read_as_before_and_can_be_undone(tmp_path, editor):
    for height_ft in (30, 60):
        write_geojson(tmp_path / "city.geojson", [(shapely.box(20, 0, 30, 9), {"Zork": height_ft})])
        send(editor, "city.geojson", (tmp_path / "city.geojson").read_bytes())
        opened = editor.ask("upload-finish")
        answers = {} if opened["updates"] else {"height_field": "Zork", "height_unit": "ft"}
        updates = opened["updates"] and opened["updates"][1]
        editor.change("file", use="building", file=opened["file"], answers=answers, updates=updates)
        assert [b.height_m for b in site_of(editor).buildings] == [pytest.approx(0.3048 * height_ft)]
    editor.ask("undo")
    assert [b.height_m for b in site_of(editor).buildings] == [pytest.approx(0.3048 * 30)]


def test_a_pattern_and_pictures_are_named_where_they_belong(tmp_path, editor):
    (tmp_path / "cut.csv").write_text("angle (deg),gain (dBi)\n0,48.9\n1,29\n10,4\n48,-10\n180,-10\n")
    pattern, picture = upload(editor, tmp_path / "cut.csv"), upload(editor, write_plan(tmp_path / "yard.jpg"))
    for use, file in (("pattern", pattern), ("logo", picture), ("photograph", picture)):
        assert not preview(editor, use, file)["faults"]
        editor.change("file", use=use, file=file)
    written = tomllib.loads(editor.saved())
    assert (written["antenna"][0]["sidelobes"], written["filing"]) == (
        pattern,
        {"logo": picture, "photographs": [picture]},
    )


@pytest.mark.parametrize("use", ["building", "fence", "terrain", "imagery", "plan", "inventory", "pattern", "logo"])
@pytest.mark.parametrize("content", [b"%PDF-1.4 cut short", b"\x00\x01\x02"])
def test_a_damaged_file_is_a_fault_in_the_preview(editor, use, content):
    send(editor, "a.pdf", content)
    assert preview(editor, use, editor.ask("upload-finish")["file"])["faults"]


def colour_at(picture, east, north):
    image, (west, south, right, top) = Image.open(io.BytesIO(picture.content)).convert("RGBA"), picture.bounds_m
    return image.getpixel(((east - west) / (right - west) * image.width, (top - north) / (top - south) * image.height))[
        :3
    ]


@pytest.mark.parametrize("suffix", ["pdf", "png", "jpg"])
@pytest.mark.parametrize(
    "placing",
    [
        # Turned a quarter clockwise, east is down the sheet.
        {"points": [[0.5, 0.35], [0.5, 0.05]], "at": [at(0, 0), at(30, 0)]},
        {"points": [[0.1, 0.1], [0.4, 0.1], [0.5, 0.35]], "at": [at(0, 0)], "length": "30", "north": "90"},
    ],
)
def test_a_site_plan_lies_where_it_was_placed(tmp_path, editor, suffix, placing):
    editor.change("plan", file=upload(editor, write_plan(tmp_path / f"plan.{suffix}", 90)), **placing)
    (picture,) = site_of(editor).pictures
    assert [max(colour_at(picture, east, 9.5)) < 80 for east in (19.5, 20.5, 29.5, 30.5)] == [False, True, True, False]
    assert min(colour_at(picture, 25, -0.5)) > 200


def test_a_plan_that_cant_be_placed_is_refused(tmp_path, editor):
    near = {"points": [[0.5, 0.3], [0.51, 0.3]], "at": [at(0, 0), at(9, 0)]}
    assert "too close" in str(editor.change("plan", status=422, file="plan.pdf", **near))
    write_plan(tmp_path / "plan.pdf")
    corners = [at(0, 0)[::-1], at(100, 0)[::-1]]
    assert "has 1 page" in refusal(write_site(tmp_path, plan={"file": "plan.pdf", "page": 2, "corners": corners}))
    assert "from the site" in refusal(write_site(tmp_path, plan={"file": "plan.pdf", "corners": [[9, 9], [9.001, 9]]}))
