import codecs
from pathlib import Path

import pytest

from radhaz_geo import InputError
from radhaz_geo.editing.document import SiteDocument

TYPED = '''# Zürich
[Site]
name = “Hill top”   # from Word
latitude = "47° 22' 30" N"

[[building]]
file = "C:\\new\\tiles.gpkg"

[[antenna]]
"Mount Height" = '10 ft'   # the centre
notes = """
[[fence]]
# no comment"""
# power = 5

# The second building
[[building]]
offsets = [
[1]
]

[Site.accept]
unknown-height = "Sheds"
'''.replace('notes = """', "notes = '''").replace('comment"""', "comment'''")


def opened(text):
    return SiteDocument(Path("site.toml"), text.encode())


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (b"", "cp1252"),
        (b"", "mac_roman"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (b"", "utf-16-be"),
    ],
)
def test_all_else_stays_byte_for_byte(tmp_path, mark, encoding, end):
    def stored(text):
        return mark + text.replace("\n", end).encode(encoding)

    (path := tmp_path / "site.toml").write_bytes(stored(TYPED))
    document = SiteDocument(path)
    assert document.to_bytes() == stored(TYPED)
    document.set("antenna", "mount_height", "12 ft")
    document.append_table("building", {"file": "é/b.gpkg"}, "new")
    document.save()
    added = '\n[[building]]  # new\nfile = "é/b.gpkg"\n'
    assert path.read_bytes() == stored(TYPED.replace("'10 ft'", '"12 ft"') + added)


@pytest.mark.parametrize(
    ("edit", "old", "new"),
    [
        (lambda d: d.set("site", "name", "Dale"), "“Hill top”", '"Dale"'),
        (lambda d: d.set("antenna", "offset", (1.5, 2)), "comment'''\n", "comment'''\noffset = [1.5, 2]\n"),
        (lambda d: d.set("building", "height", 4, 1), "[1]\n]\n", "[1]\n]\nheight = 4\n"),
        (lambda d: d.remove("site", "latitude"), 'latitude = "47° 22\' 30" N"\n', ""),
        (lambda d: d.remove("site", "datum"), "", ""),
        (lambda d: d.remove("site", "accept"), '\n[Site.accept]\nunknown-height = "Sheds"\n', ""),
        (lambda d: d.remove_table("building"), '[[building]]\nfile = "C:\\new\\tiles.gpkg"\n\n', ""),
        (lambda d: d.set("terrain", "file", "a.tif"), '"Sheds"\n', '"Sheds"\n\n[terrain]\nfile = "a.tif"\n'),
    ],
)
def test_one_edit(edit, old, new):
    edit(document := opened(TYPED))
    assert document.to_bytes().decode() == TYPED.replace(old, new)


def test_a_subtable_is_replaced_whole():
    (document := opened(TYPED)).set("site", "accept", {"low-gain": 'A "horn"'})
    [site] = opened(document.to_bytes().decode()).tables("site")
    assert site == {"name": "Hill top", "latitude": "47° 22' 30\" N", "accept": {"low-gain": 'A "horn"'}}


@pytest.mark.parametrize(
    "text",
    [
        "[building]  # mine\nheight = 3",
        "[[Building]]\nheight = 3\n\x1a",
        "building = [{height = 3}]\n[site]\n",
        "building = {height = 3}\n",
        "building.height = 3\n",
    ],
)
def test_every_layout_takes_another_table(text):
    (document := opened(text)).append_table("building", {"file": "a"})
    document.set("building", "height", 5)
    assert opened(document.to_bytes().decode()).tables("building") == [{"height": 5}, {"file": "a"}]
    document.remove_table("building")
    assert opened(document.to_bytes().decode()).tables("building") == [{"file": "a"}]


def test_mixed_line_ends_and_stray_bytes():
    content = "# ééé\r\n".encode() + b"# \xb0\n[site]\r\nname = 'a'"
    (document := SiteDocument(Path("a"), content)).set("site", "datum", "NAD83")
    assert document.to_bytes() == content + b'\r\ndatum = "NAD83"'


def test_a_letter_that_the_code_page_lacks_makes_it_utf_8():
    (document := SiteDocument(Path("a"), b"[site]  # 47\xb0\r\n")).set("site", "name", "站")
    assert document.to_bytes().decode() == '[site]  # 47°\r\nname = "站"\r\n'


def test_another_program_s_change_is_not_overwritten(tmp_path):
    (path := tmp_path / "site.toml").write_text("[site]\n")
    (document := SiteDocument(path)).set("site", "name", "a")
    path.write_text("[site]\n# later\n")
    with pytest.raises(InputError, match=r"site\.toml: another program"):
        document.save()
    assert path.read_text() == "[site]\n# later\n"


def test_a_broken_file_names_its_line():
    with pytest.raises(InputError, match=r"site\.toml: line 2"):
        opened("[site]\nname = Hill\n")
