"""Shared by the tests of pattern files."""

from radhaz_geo.inputs.journal import Journal
from radhaz_geo.inputs.patterns.reading import read_pattern

# A 53.2 dBi dish with sidelobes of 29 − 25·log θ.
DISH = {0: 53.2, 0.2: 50, 0.5: 36, 1: 29, 2: 21.5, 5: 11.5, 10: 4, 20: -3.5, 48: -10, 90: -10, 180: -10}
YAGI = {0: 15, 15: 12, 30: 3, 60: -2, 90: -5, 180: -5}


def lines(form, convert=lambda dbi: dbi, pattern=DISH):
    return "".join(form.format(a=angle, v=f"{convert(dbi):.9g}") + "\n" for angle, dbi in pattern.items())


def read(folder, text, gain_dbi=53.2, name="pattern.txt"):
    """The envelope, the codes of its doubts, and what was said. Every row must be accounted for."""
    if text is not None:
        (folder / name).write_text(text, encoding="utf-8")
    journal = Journal()
    envelope = read_pattern(name, folder, "A", gain_dbi, journal)
    assert [account.missing for account in journal.accounts] == [0]
    return envelope, [doubt.code for doubt in journal.doubts], " ".join(map(str, journal.readings))


def gains(envelope, pattern=DISH):
    return {angle: envelope.gain_dbi(angle) for angle in pattern}
