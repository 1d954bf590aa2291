"""Shared by the tests of vector files."""

import zipfile

import shapely
from kit import write_site

from radhaz_geo import load_site

SHAPE = shapely.box(20, 30, 50, 40)


def buildings(folder, **keys):
    return load_site(write_site(folder, buildings=[keys])).buildings


def zipped(path, files):
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
