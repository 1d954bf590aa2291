import pytest
from kit import refusal, write_site, write_terrain
from sitefile_kit import CLEAN

from radhaz_geo import load_site
from radhaz_geo.inputs.sitefile.toml_text import parse


def essence(path):
    site = load_site(path)
    return site.name, site.frame, site.antennas


@pytest.mark.parametrize(
    "saved",
    [
        *[
            CLEAN.encode(encoding)
            for encoding in ("utf-8-sig", "utf-16", "utf-16-be", "utf-16-le", "cp1252", "mac_roman")
        ],
        CLEAN.replace("\n", "\r\n").encode(),
        CLEAN.replace("\n", "\r").encode(),
        CLEAN.replace('\\"', '"').encode(),
        CLEAN.replace('\\"', "”")
        .replace('= "', "= “")
        .replace('["139W", "72W"]', "[“139W”, “72W”]")
        .replace('"', "”")
        .encode(),
        CLEAN.replace("[site]", "[Site]")
        .replace("[[antenna]]", "[ANTENNA]")
        .replace("mount_height", "Mount-Height")
        .encode(),
        CLEAN.replace(" = ", "\u00a0=\u00a0").replace("-83", "−83").encode(),
    ],
)
def test_as_saved_and_typed(tmp_path, saved):
    (tmp_path / "clean.toml").write_text(CLEAN, encoding="utf-8")
    (tmp_path / "saved.toml").write_bytes(saved)
    assert essence(tmp_path / "saved.toml") == essence(tmp_path / "clean.toml")


@pytest.mark.parametrize(
    "written",
    [r'"new\terrain\DEM.tif"', r'"new\\terrain\\dem.tif"', r"'new\terrain\dem.tif'", r"“.\new\terrain\dem.tif”"],
)
def test_windows_paths(tmp_path, written):
    (tmp_path / "new/terrain").mkdir(parents=True)
    write_terrain(tmp_path / "new/terrain", lambda e, n: 123)
    path = write_site(tmp_path)
    path.write_text(f'{path.read_text()}[terrain]\nfile = {written}\nunit = "m"\n', encoding="utf-8")
    assert load_site(path).ground.origin_m == 123


@pytest.mark.parametrize(
    ("written", "path"),
    [
        (r"C:\Users\u0123456\dem.tif", "C:/Users/u0123456/dem.tif"),
        (r"C:\\Users\\u0123456\\dem.tif", "C:/Users/u0123456/dem.tif"),
        (r"C:\Users\U0123456\uplink\u0412\dem.tif", "C:/Users/U0123456/uplink/u0412/dem.tif"),
        (r"data\u0123456.tif", "data/u0123456.tif"),
        (r"caf\u00e9.tif", "café.tif"),
        (r"data\\\u00e9t\u00e9.tif", "data/été.tif"),
        (r"data\caf\u00e9\Wroc\u0142aw.tif", "data/café/Wrocław.tif"),
    ],
)
def test_a_backslash_before_u(written, path):
    assert parse(f'file = "{written}"') == {"file": path}
    assert parse(f'defaults = {{ sidelobes = "{written}" }}') == {"defaults": {"sidelobes": path}}


@pytest.mark.parametrize("encoding", ["gbk", "cp932", "cp949"])
def test_a_fault_from_a_misread_code_page_names_the_cause(tmp_path, encoding):
    path = write_site(tmp_path, site={"longitude": "100°00′00″ W"})
    path.write_bytes(path.read_text("utf-8").encode(encoding))
    assert "Save it as UTF-8" in refusal(path)
