"""Draws images/diffraction.png: exact diffraction beside both methods. Run it from anywhere, in the dev environment."""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np

from radhaz_geo.rf.aperture import ideal_gain
from radhaz_geo.rf.field import Field, Source
from radhaz_geo.rf.pointing import Pointing, Window
from radhaz_geo.rf.radio import LIGHT_M_S, to_db
from radhaz_geo.rf.types.dish import OffsetDish

DOCS = Path(__file__).parent
sys.path.insert(0, str(DOCS.parent / "tests" / "support"))
from exact import Opening  # noqa: E402

# A wavelength of 1 cm makes the limit 1 mW/cm², so that shares are densities.
WAVELENGTHS, WAVELENGTH_M, EFFICIENCY, EDGE_DB = 40, 0.01, 0.65, 12
DIAMETER_M, HERTZ = WAVELENGTHS * WAVELENGTH_M, LIGHT_M_S / WAVELENGTH_M


def by_method(method, points):
    """In units of the bulletin's near-field level, at points in wavelengths."""
    gain_dbi = to_db(EFFICIENCY * ideal_gain(np.pi * DIAMETER_M**2 / 4, HERTZ))
    size = {"width_m": DIAMETER_M, "height_m": DIAMETER_M, "feed_distance_m": DIAMETER_M / 2}
    radio = OffsetDish(frequency_hz=HERTZ, power_w=1, gain_dbi=gain_dbi, efficiency=EFFICIENCY, method=method, **size)
    field = Field([Source(radio, (0, 0, 0), Pointing((Window(0, 0, 90, 90),)))])
    return field.values(np.zeros(len(points), int), points * WAVELENGTH_M) / radio.near_field_mw_cm2


along, aside = np.linspace(0.026, 1.0, 330), np.linspace(0, 2.5, 90)
z, x = np.meshgrid(along * WAVELENGTHS**2, aside * WAVELENGTHS)
points = np.column_stack([x.ravel(), 0 * x.ravel(), z.ravel()])
levels = {
    f"Exact diffraction, edge taper −{EDGE_DB} dB": Opening(WAVELENGTHS, WAVELENGTHS, edge_db=EDGE_DB).density(points)
    / 4,
    "diffraction": by_method("diffraction", points),
    "oet65": by_method("oet65", points),
}
figure, axes = plt.subplot_mosaic("aa;bb;cc;de", figsize=(9, 9), layout="constrained", height_ratios=[1, 1, 1, 1.3])
cut = np.searchsorted(along, 0.25)
for key, colour, (name, values) in zip("abc", ("black", "#007a5a", "#0060a8"), levels.items(), strict=True):
    decibels = 10 * np.log10(values.reshape(x.shape))
    extent = (along[0], along[-1], -aside[-1], aside[-1])
    image = axes[key].imshow(
        np.vstack([decibels[:0:-1], decibels]), "magma", vmin=-35, vmax=2, extent=extent, aspect="auto"
    )
    axes[key].set(title=name, ylabel="Off the axis, in D")
    axes["d"].plot(along, decibels[0], colour, label=name.partition(",")[0])
    axes["e"].plot(aside, decibels[:, cut], colour)
axes["c"].set_xlabel("Along the axis, in D²/λ")
axes["d"].set(title="On the axis", xlabel="In D²/λ", ylabel="dB", ylim=(-10, 3))
axes["e"].set(title="Across the beam at D²/4λ", xlabel="In D", ylim=(-45, 4))
axes["d"].legend(loc="lower left")
figure.colorbar(image, ax=[axes[key] for key in "abc"], label="dB above the bulletin's near-field level")
figure.savefig(DOCS / "images" / "diffraction.png", dpi=90)
