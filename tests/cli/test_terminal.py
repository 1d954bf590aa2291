import subprocess
import sys

from kit import run, write_site


def test_users_text_stays_text_in_the_terminal(tmp_path):
    name = "[bold red]x[/] :smile: \x1b[2J"
    for command in ("map", "study"):
        text = run(
            command, write_site(tmp_path, [{"name": name}]), *(["--out", tmp_path] if command == "map" else [])
        ).stdout
        assert "[bold red]x[/] :smile:" in text and "\x1b" not in text


def test_an_old_windows_code_page_and_lean_imports(tmp_path, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "cp437")
    path = write_site(tmp_path, [{"name": "東"}])
    result = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "radhaz_geo", "study", path], capture_output=True, check=True
    )
    assert b"4etaP/A" in result.stdout and b"numpy" not in result.stderr
