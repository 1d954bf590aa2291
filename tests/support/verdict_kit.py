"""Shared by the tests of the verdict."""

from kit import box, write_site

from radhaz_geo import assess, load_site

COMPOUND = {"name": "Compound", "offsets": box(-6, -6, 6, 8)}


LOCKED = COMPOUND | {"access": "none"}


TOWER = {"name": "Tower", "offsets": box(-10, 50, 10, 60)}


def assessed(folder, *arguments, **tables):
    return assess(load_site(write_site(folder, *arguments, **tables)))
