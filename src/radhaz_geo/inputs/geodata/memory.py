"""Keeps what was read from geodata, so that the next load of a site with small changes needn't read it again."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import TypeVar, cast

from radhaz_geo.basics.cancelling import checkpoint
from radhaz_geo.inputs.geodata.surroundings import Surroundings
from radhaz_geo.inputs.journal import Journal

_T = TypeVar("_T")


def remembered(around: Surroundings, slot: Hashable, key: object, read: Callable[[Surroundings], _T]) -> _T:
    """`key` is whatever the reading depends on, besides the files and `around`. Each `slot` holds only its latest.

    What the reading noted is noted again, so the site is the same as if it were read afresh.
    """
    checkpoint()
    key = (key, around.frame, around.radius_m, around.setting)
    known, own, found = around.memory.get(slot, (None, around, None))
    is_new = known != key
    if is_new:
        own = replace(around, journal=Journal(), ways={}, fetched={})
    try:
        found = read(own) if is_new else found
    finally:
        around.journal.take_in(own.journal)
        around.journal.found += own.journal.found
        around.ways.update(own.ways)
        around.fetched.update(own.fetched)
    around.memory[slot] = (key, own, found)
    return cast(_T, found)
