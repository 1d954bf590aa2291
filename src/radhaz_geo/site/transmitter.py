"""An antenna's radio side, as its owner describes it."""

from dataclasses import dataclass, replace

from radhaz_geo.basics.phrases import figure
from radhaz_geo.rf.radio import Radio, from_db, to_db


@dataclass(frozen=True)
class Transmitter:
    """`aperture` is its size and type in words. Those with one `exclusive` label never transmit together.

    `is_plain_dish` if it is a dish only by default, and nothing says where its feed is. `by_stated_power` is set
    where an EIRP is given, and giving the same power in its place would make another radio.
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
        """Equal for identical antennas, which are printed once."""
        return replace(self, name="", operator=None, model=None, exclusive=None)

    @property
    def aperture_height_m(self) -> float:
        return self.radio.face.height_m if self.radio.face else 0.0

    @property
    def peak_power_w(self) -> float:
        """At the feed, of all carriers while they are on."""
        return self.radio.power_w / self.duty_cycle

    @property
    def band_hz(self) -> tuple[float, float]:
        """The lowest and the highest frequency at which it transmits, as its owner states them."""
        return self.stated_band_hz or (self.radio.frequency_hz, self.radio.frequency_hz)

    @property
    def power_in_words(self) -> str:
        mean = f"{figure(self.radio.power_w)} W"
        return mean if self.duty_cycle == 1 else f"{figure(self.peak_power_w)} W peak, {mean} mean"

    @property
    def stated_power_w(self) -> float:
        """In the terms of the site file's `power`: for each carrier, before the line loss and the duty cycle."""
        return self.radio.power_w * from_db(self.line_loss_db) / self.carriers / self.duty_cycle

    @property
    def eirp_dbw(self) -> float:
        """Of all carriers while they are on, before any radome."""
        return to_db(self.peak_power_w) + self.radio.gain_dbi

    @property
    def disagreement(self) -> str | None:
        return self.radio.disagreement()
