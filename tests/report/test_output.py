import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest
from kit import box, contents, mapped, run, write_geojson, write_site
from shapely import Polygon

from radhaz_geo import InputError
from radhaz_geo.report.output import write_all


@pytest.mark.parametrize(
    ("method", "calls", "error", "code", "cause"),
    [
        ("write_bytes", 3, OSError(errno.ENOSPC, "No space left on device"), 2, "Free some disk space"),
        ("replace", 6, PermissionError(errno.EACCES, "In use"), 2, "Close any program"),
        ("replace", 6, KeyboardInterrupt(), 130, "Interrupted"),
    ],
)
def test_a_fault_at_any_step_of_writing_changes_nothing(tmp_path, monkeypatch, method, calls, error, code, cause):
    before = contents(out := mapped(write_site(tmp_path)))
    path, real = write_site(tmp_path, [{"power": 1}]), getattr(Path, method)
    for failing in range(calls):
        count = iter(range(99))

        def fail(*arguments, failing=failing, count=count):
            if next(count) == failing:
                raise error
            return real(*arguments)

        with monkeypatch.context() as patch:
            patch.setattr(Path, method, fail)
            assert cause in run("map", path, "--out", out, code=code).stderr
        assert contents(out) == before


def test_a_kill_at_any_step_leaves_no_mix(tmp_path):
    names = ("map.html", "zones.geojson", "summary.json")
    script = (
        "import os, sys, pathlib; from radhaz_geo.report.output import write_all\n"
        "real, count = pathlib.Path.replace, iter(range(9))\n"
        "pathlib.Path.replace = lambda *a: os._exit(9) if next(count) == int(sys.argv[2]) else real(*a)\n"
        f"write_all(pathlib.Path(sys.argv[1]), dict.fromkeys({names}, b'new'))"
    )
    for step in range(6):
        write_all(tmp_path, dict.fromkeys(names, b"old"))
        assert subprocess.run([sys.executable, "-c", script, tmp_path, str(step)]).returncode == 9
        left = {name: (tmp_path / name).read_bytes() for name in names if (tmp_path / name).exists()}
        assert len(set(left.values())) <= 1 and ("summary.json" not in left or len(left) == 3)


def test_an_input_is_never_overwritten(tmp_path):
    before = write_geojson(tmp_path / "zones.geojson", [(Polygon(box(-9, -9, 9, 9)), {})]).read_bytes()
    assert (
        "one of the inputs"
        in run("map", write_site(tmp_path, fences=[{"file": "zones.geojson"}]), "--out", tmp_path, code=2).stderr
    )
    assert (tmp_path / "zones.geojson").read_bytes() == before and not (tmp_path / "map.html").exists()


def test_files_arrive_from_a_folder_that_colleagues_can_read(tmp_path, monkeypatch):
    """On Windows a file keeps the permissions of the folder that it was made in."""
    modes, real = set(), Path.replace
    monkeypatch.setattr(
        Path, "replace", lambda self, target: (modes.add(self.parent.stat().st_mode), real(self, target))
    )
    out = mapped(write_site(tmp_path))
    assert modes == {out.stat().st_mode}


def test_a_drive_without_inodes(tmp_path, monkeypatch):
    real = Path.stat
    monkeypatch.setattr(
        Path, "stat", lambda self, **keys: os.stat_result((real(self, **keys)[0], 0, *real(self, **keys)[2:]))
    )
    source = write_site(tmp_path)
    for content in (b"old", b"new"):
        write_all(tmp_path, {"map.html": content}, [source])
    assert (tmp_path / "map.html").read_bytes() == b"new"
    with pytest.raises(InputError, match="one of the inputs"):
        write_all(tmp_path / ".." / tmp_path.name, {source.name: b""}, [source])
