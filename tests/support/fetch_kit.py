"""Shared by the tests of `fetch`."""

import shapely
from kit import write_site

from radhaz_geo import assess, load_site
from radhaz_geo.download.net.web import Web
from radhaz_geo.download.plan import plan_fetch
from radhaz_geo.download.run import fetch

# The 2.4 m, 100 W dish, east at 10°. Its axis is 2.7 + 0.176 × east m up, and over the public limit to about 250 m.
EAST = {"azimuth": 90, "elevation": 10, "feed_diameter": 0.15}
# The axis passes these 20 to 24 m up, and nowhere near.
BLOCK, SHED = shapely.box(100, -10, 120, 10), shapely.box(-100, 80, -90, 90)


def east_site(folder, antenna=None, **tables):
    return write_site(folder, [EAST | (antenna or {})], **tables)


def fetched(path, *only, **options):
    return fetch(plan_fetch(path, only, **options))


def buildings_of(path):
    assert fetched(path, "buildings").missed == []
    return load_site(path).buildings


def judged(path):
    return assess(load_site(path))


def missed(outcome):
    return " ".join(own.text for own in outcome.missed)


def web_of(mirror, cancelled=lambda: False):
    return Web(mirror.url, lambda *_: None, cancelled)


def tree(folder):
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in folder.rglob("*") if file.is_file()}
