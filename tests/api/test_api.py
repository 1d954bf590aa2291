import logging
from pathlib import Path

import ezdxf
import numpy as np
import pyproj.network
import pytest
from kit import AIM, DISH, NASTY, box, contents, local_crs, mapped, run, write_site, write_terrain

import radhaz_geo
from radhaz_geo import InputError, assess, load_site


def test_the_public_api_and_version():
    assert radhaz_geo.__all__ == ["InputError", "__version__", "assess", "load_site"]
    assert run("--version").stdout == f"radhaz-geo {radhaz_geo.__version__}\n"


def test_a_mapping_gives_what_its_site_file_gives(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    terrain = write_terrain(tmp_path, lambda e, n: 50 + n / 20)
    from_file = assess(load_site(write_site(tmp_path, fences=[{"offsets": box(-4, -4, 4, 4)}], terrain=terrain)))
    tables = {
        "site": {"name": "Invented", "latitude": np.float32(40), "longitude": "100 W", "datum": None},
        "antenna": (DISH | AIM | {"power": np.int64(100)},),
        "fence": [{"offsets": np.array(box(-4, -4, 4, 4))}],
        "terrain": {"file": Path("dem.tif"), "unit": "m"},
    }
    result = assess(load_site(tables))
    assert result.verdict == "exceeds" and result.findings == from_file.findings
    assert [file.name for file in result.site.inputs] == ["site mapping", "dem.tif"]
    tables["antenna"][0]["power"] = 101
    assert load_site(tables).fingerprint != result.site.fingerprint


@pytest.mark.parametrize(
    ("tables", "cause"),
    [
        ({"antenna": DISH | AIM | {"power": "lots"}}, 'site mapping: antenna "ES-1": power'),
        ({"antenna": DISH | {"power": object()}}, "site mapping: a value of type object"),
        ({}, "there is no antenna"),
    ],
)
def test_faults_in_a_mapping(tables, cause):
    with pytest.raises(InputError, match=cause):
        load_site(tables)


def test_save_writes_what_map_writes(tmp_path):
    path = write_site(tmp_path)
    assess(load_site(path)).save(str(tmp_path / "saved"))
    assert contents(tmp_path / "saved") == contents(mapped(path))
    out = mapped(path, command="exhibit")
    with pytest.warns(UserWarning, match="exhibit.pdf"):
        assess(load_site(write_site(tmp_path, [{"power": 5}]))).save(out)


def test_a_notebook_shows_the_map(tmp_path, browser):
    html = assess(load_site(write_site(tmp_path, site={"name": NASTY})))._repr_html_()
    page = browser.new_page(offline=True)
    page.set_content(html)
    frame = page.frame_locator("iframe")
    assert NASTY in frame.locator("h1").inner_text()
    assert frame.locator("path.rh-violation").bounding_box()["width"] > 20
    page.close()


def test_loading_leaves_the_programs_settings_alone(tmp_path, monkeypatch):
    drawing = ezdxf.new()
    drawing.modelspace().add_lwpolyline(box(-9, -9, 9, 9), close=True)
    drawing.saveas(tmp_path / "f.dxf")
    path = write_site(tmp_path, site={"datum": "NAD83"}, fences=[{"file": "f.dxf", "crs": local_crs()}])
    monkeypatch.setattr(logging.getLogger("ezdxf"), "level", logging.DEBUG)
    pyproj.network.set_network_enabled(True)
    try:
        assert load_site(path).fences
        assert pyproj.network.is_network_enabled() and logging.getLogger("ezdxf").level == logging.DEBUG
    finally:
        pyproj.network.set_network_enabled(False)
