import gzip
import subprocess
import sys
import zipfile

import openpyxl
import pytest
from kit import box, refusal, table, write_site

pytestmark = pytest.mark.slow


def long_file(folder):
    return write_site(folder, site={"name": "x" * 6_000_000})


def many_antennas(folder):
    return write_site(folder, [{}] * 1001)


def many_rows(folder):
    (folder / "a.csv").write_text("name,diameter\n" + "a,1\n" * 100_001)
    return write_site(folder, inventory={"file": "a.csv"})


def far_cell(folder):
    book = openpyxl.Workbook()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(folder / "a.xlsx")
    return write_site(folder, inventory={"file": "a.xlsx"})


def many_corners(folder):
    return write_site(folder, fences=[{"offsets": box(0, 0, 9, 9) * 25_001}])


def zip_bomb(folder):
    with zipfile.ZipFile(folder / "a.zip", "w") as archive:
        archive.writestr("a.shp", b"0")
        archive.filelist[0].file_size = 3 * 10**9  # what it claims is enough to refuse it
    return write_site(folder, buildings=[{"file": "a.zip"}])


def gzip_bomb(folder):
    (folder / "a.json.gz").write_bytes(gzip.compress(b" " * 10**7) * 400)
    return write_site(folder, buildings=[{"file": "a.json.gz"}])


def endless_beam(folder):
    return write_site(folder, [{"diameter": 100, "frequency": 90, "power": "900 kW", "gain": None, "efficiency": 0.9}])


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limits on a process")
@pytest.mark.parametrize(
    "make", [long_file, many_antennas, many_rows, far_cell, many_corners, zip_bomb, gzip_bomb, endless_beam]
)
def test_past_a_limit(tmp_path, make):
    import resource

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (30, 30))

    command = [sys.executable, "-m", "radhaz_geo", "map", make(tmp_path)]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, preexec_fn=cap)
    assert result.returncode == 2, result.stderr
    assert "limit" in result.stderr or "100,000 corners" in result.stderr
    assert not (tmp_path / "outputs").exists()


@pytest.mark.parametrize("value", ["nan", "inf", "-inf", "1e308", "9" * 400])
@pytest.mark.parametrize("key", ["diameter", "power", "azimuth", "mount_height", "line_loss", "frequency"])
def test_absurd_numbers(tmp_path, key, value):
    path = write_site(tmp_path, [{key: None}])
    path.write_text(f"{path.read_text()}{key} = {value}\n" + table("[filing]", {}))
    assert f": {key}: " in refusal(path)
