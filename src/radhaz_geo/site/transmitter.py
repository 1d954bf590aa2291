"""The radio equipment of an antenna, as its owner describes it."""

from dataclasses import dataclass, replace

from radhaz_geo.basics.phrases import figure
from radhaz_geo.rf.radio import Radio, from_db, to_db


@dataclass(frozen=True)
class Transmitter:
    """An antenna's radio, with the values from which its power at the feed was derived.

    `aperture` is its size and type in words. Transmitters with the same `exclusive` label never transmit together.
    `is_plain_dish` says that it is a dish only by default, with nothing to say where its feed is. `by_stated_power` is
    set if an EIRP is given, and giving the same power instead would make a different radio.
    """

    name: str
    radio: Radio
    aperture: str
    is_plain_dish: bool = False
    line_loss_db: float = 0.0
    carriers: int = 1
    duty_cycle: float = 1.0
    operator: str | None = None
    model: str | None = None
    exclusive: str | None = None
    has_stated_eirp: bool = False
    by_stated_power: Radio | None = None
    is_third_party: bool = False
    stated_band_hz: tuple[float, float] | None = None

    def at_stated_power(self, power_w: float) -> Radio:
        """Return the radio that the site file would give with this `power`."""
        radio = self.by_stated_power or self.radio
        return replace(radio, power_w=radio.power_w * power_w / self.stated_power_w)

    @property
    def unnamed(self) -> "Transmitter":
        """The transmitter without its labels. It is equal for identical antennas, which are printed once."""
        return replace(self, name="", operator=None, model=None, exclusive=None)

    @property
    def aperture_height_m(self) -> float:
        """The height of the aperture, or 0 for an antenna without one."""
        return self.radio.face.height_m if self.radio.face else 0.0

    @property
    def peak_power_w(self) -> float:
        """The power at the feed of all carriers while they are on."""
        return self.radio.power_w / self.duty_cycle

    @property
    def band_hz(self) -> tuple[float, float]:
        """The lowest and the highest frequency at which it transmits, as its owner states them."""
        return self.stated_band_hz or (self.radio.frequency_hz, self.radio.frequency_hz)

    @property
    def power_in_words(self) -> str:
        """The power at the feed in words, with both the peak and the average if they differ."""
        mean = f"{figure(self.radio.power_w)} W"
        return mean if self.duty_cycle == 1 else f"{figure(self.peak_power_w)} W peak, {mean} mean"

    @property
    def stated_power_w(self) -> float:
        """The site file's `power`, which is per carrier, and before the line loss and the duty cycle."""
        return self.radio.power_w * from_db(self.line_loss_db) / self.carriers / self.duty_cycle

    @property
    def eirp_dbw(self) -> float:
        """The EIRP of all carriers while they are on, before any radome loss."""
        return to_db(self.peak_power_w) + self.radio.gain_dbi

    @property
    def disagreement(self) -> str | None:
        """A sentence on how the stated gain and efficiency disagree, or None if they agree."""
        return self.radio.disagreement()
