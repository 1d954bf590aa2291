"""Coordinates and quantities as people write them."""

import contextlib
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from radhaz_geo import InputError
from radhaz_geo.inputs.values import quantities as q
from radhaz_geo.inputs.values.coordinates import latitude_deg, longitude_deg, refuse_swapped, slot_deg

DMS = 42 + 56 / 60 + 44.2 / 3600


READERS = [
    latitude_deg,
    longitude_deg,
    slot_deg,
    q.LENGTH,
    q.POWER,
    q.EIRP,
    q.GAIN,
    q.LOSS,
    q.FRACTION,
    q.AZIMUTH,
    q.frequencies_hz,
]


@pytest.mark.parametrize(
    "text",
    [
        *[
            "42° 56' 44.2\" N",
            "N42 56' 44.2\"",
            '42°56‘44.2"N',
            "42o56'44.2''N",
            "42d56m44.2s N",
            "42D56M44.2S N",
            "42-56-44.2N",
        ],
        *[
            "42:56:44.2",
            "42 56 44,2 North",
            "42°56′44.2″ N. Latitude",
            "N. Lat. 42º 56´ 44.2”",
            "42 deg 56 min 44.2 sec north",
        ],
        *[
            "42°56.7366667'N",
            "42,9456111",
            "+42.9456111°",
            "42\u00a056\u00a044.2\u00a0n",
            "42d 56m 44.2s",
            "42-56-44.2-N",
            "42° 56' 44.2\" N.L.",
        ],
    ],
)
def test_latitudes(text):
    assert latitude_deg(text) == pytest.approx(DMS, abs=1e-6)


@pytest.mark.parametrize(
    ("read", "text", "expected"),
    [
        (latitude_deg, "-0 30", -0.5),
        (latitude_deg, "3.99998E+01", 39.9998),
        (latitude_deg, "33 30 36 S", -33.51),
        (latitude_deg, "33d30m36sS", -33.51),
        (latitude_deg, "33°30'36S", -33.51),
        *[
            (longitude_deg, text, -83.25)
            for text in ("−83.25", "83°15′ West", "-83-15-00", "276.75", "276°45'E", "-83.25 W", "W083:15")
        ],
        *[
            (slot_deg, *pair)
            for pair in (
                ("101W", -101),
                ("137° W.L.", -137),
                ("180°E", 180),
                (-101, -101),
                ("233W", 127),
                ("91 WL", -91),
            )
        ],
        *[
            (q.LENGTH, text, 2.286)
            for text in (
                "7'6\"",
                "7' 6”",
                "7ft 6in",
                "7'-6\"",
                "7.5 FT",
                "90 in",
                "228,6cm",
                "2 286 mm",
                "0.002286 km",
                2.286,
            )
        ],
        (q.LENGTH, "7' 6 1/2\"", 2.2987),
        (q.LENGTH, "1,200 ft", 365.76),
        (q.LENGTH.within(0, 150), "1,200 m", 1.2),
        *[
            (q.POWER, text, 1000)
            for text in ("1 kW", "1KW", "30 dBW", "60dbm", "1,000 W", "1,000,000 mW", "1.000,0 watts", "1e3", "30 dB W")
        ],
        (q.POWER, "-10 dBW", 0.1),
        (q.POWER, "500 mw", 0.5),
        (q.EIRP, 70, 1e7),
        *[(q.FRACTION, text, 0.65) for text in (0.65, "65%", "65 %", "0,65", 65)],
        *[
            (q.frequencies_hz, text, (14.25e9,))
            for text in (14.25, 14250, "14,250", "14,250 MHz", "14,25 ghz", "14,250.00", "1.425e10 Hz")
        ],
        *[
            (q.frequencies_hz, text, (14e9, 14.5e9))
            for text in ("14.0-14.5 GHz", "14 GHz – 14500 MHz", "14000 to 14500", [14.5, 14])
        ],
    ],
)
def test_spellings(read, text, expected):
    assert read(text) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("read", "text", "cause"),
    [
        (longitude_deg, "83°14′5.95″", "neither a sign nor a hemisphere"),
        (longitude_deg, "-83 E", "disagree"),
        (latitude_deg, "83 14 W", "swapped"),
        (latitude_deg, -118.9, "swapped"),
        (latitude_deg, "42 61 00 N", "under 60"),
        (latitude_deg, "42D56M44S", "seconds or south"),
        (longitude_deg, "83.25-", "not a longitude"),
        (q.GAIN, "3.5-", "not a unit"),
        (q.POWER, "5 MW", "milliwatts or megawatts"),
        (q.POWER, "-5 W", "sign"),
        (q.POWER, "20 dB", "ratio"),
        (q.POWER, "-14 dBW/4 kHz", "density"),
        (q.POWER, math.nan, "finite"),
        (q.POWER, True, "not a number"),
        (q.LENGTH, "1,200 m", "could be 1200 or 1.2"),
        (q.LENGTH, "3 furlongs", '"furlongs" is not a unit'),
        (q.AZIMUTH, "210° magnetic", "true north"),
        (q.FRACTION, 1.3, "range"),
        (q.frequencies_hz, 200, "MHz or GHz"),
        (q.frequencies_hz, "120 GHz", "range"),
    ],
)
def test_refusals(read, text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_a_swapped_pair_that_is_still_a_position():
    with pytest.raises(InputError, match="swapped"):
        refuse_swapped(-83.2, 42.5)
    refuse_swapped("69.0 S", 39.6)


@given(
    st.integers(0, 179 * 360_000),
    st.booleans(),
    st.sampled_from(
        [
            "{d}°{m}′{s}″ {h}",
            "{h}{d} {m}' {s}\"",
            "{d}-{m}-{s}{h}",
            "{sign}{d}:{m}:{s}",
            "{d}d {m}m {s}s {word}",
            "{sign}{d}o {m} {s}",
        ]
    ),
    st.sampled_from(".,"),
)
def test_a_longitude_written_out_reads_back(hundredths, west, form, point):
    minutes, rest = divmod(hundredths, 6000)
    words = {"h": "EW"[west], "sign": "+−"[west], "word": ("East", "west")[west]}
    text = form.format(d=minutes // 60, m=f"{minutes % 60:02d}", s=f"{rest / 100:05.2f}".replace(".", point), **words)
    assert longitude_deg(text) == pytest.approx((-1) ** west * hundredths / 360_000, abs=1e-10)


@given(
    st.floats(0.01, 900),
    st.sampled_from([("m", 1), ("CM", 0.01), ("mm", 0.001), ("km", 1000), ("Ft", 0.3048), ("in", 0.0254)]),
    st.sampled_from(["", " ", "\u00a0"]),
)
def test_a_length_written_out_reads_back(metres, unit, space):
    assert q.LENGTH(f"{metres / unit[1]:,.10f}{space}{unit[0]}") == pytest.approx(metres, rel=1e-4)


@given(st.floats(1e-3, 1e5))
def test_a_power_written_out_reads_back(watts):
    texts = [
        repr(watts),
        f"{watts * 1e3!r} mW",
        f"{watts / 1e3:e} kW",
        f"{10 * math.log10(watts)!r} dBW",
        f"{10 * math.log10(watts) + 30!r}dBm",
    ]
    assert list(map(q.POWER, texts)) == pytest.approx([watts] * 5, rel=1e-6)


@given(
    st.one_of(
        st.text(), st.text("0123456789 .,-+eE°'\":NSWdmskft/%"), st.floats(), st.integers(), st.lists(st.integers())
    )
)
def test_anything_gives_a_finite_value_or_our_error(value):
    for read in READERS:
        with contextlib.suppress(InputError):
            found = read(value)
            assert all(map(math.isfinite, found if isinstance(found, tuple) else [found]))
