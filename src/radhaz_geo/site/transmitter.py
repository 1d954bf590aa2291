"""An antenna's radio side, as its owner describes it."""

from dataclasses import dataclass, replace

from radhaz_geo.rf.aperture import Aperture
from radhaz_geo.rf.radio import Radio, from_db, to_db


@dataclass(frozen=True)
class Transmitter:
    """`aperture` is its size and type in words. Those with one `exclusive` label never transmit together."""

    name: str
    radio: Radio
    aperture: str
    aperture_height_m: float
    gain_stated: bool
    efficiency_stated: bool
    line_loss_db: float = 0.0
    carriers: int = 1
    duty_cycle: float = 1.0
    operator: str | None = None
    model: str | None = None
    exclusive: str | None = None

    @property
    def unnamed(self) -> "Transmitter":
        """Equal for identical antennas, which are printed once."""
        return replace(self, name="", operator=None, model=None, exclusive=None)

    @property
    def stated_power_w(self) -> float:
        """In the terms of the site file's `power`: for each carrier, before the line loss and the duty cycle."""
        return self.radio.power_w * from_db(self.line_loss_db) / self.carriers / self.duty_cycle

    @property
    def eirp_dbw(self) -> float:
        """Of all carriers while they are on, before any radome."""
        return to_db(self.radio.power_w / self.duty_cycle) + self.radio.gain_dbi

    @property
    def disagreement(self) -> str | None:
        radio = self.radio
        if not isinstance(radio, Aperture) or abs(radio.implied_efficiency / radio.efficiency - 1) <= 0.10:
            return None
        used = "Each is used as stated, the efficiency in the near field and the gain in the far field"
        return (
            f"gain and efficiency disagree: {radio.gain_dbi:g} dBi implies an efficiency of "
            f"{radio.implied_efficiency:.2f}, but {radio.efficiency:g} is stated. "
            f"{used if radio.method == 'oet65' else 'The larger is used'}. Check both against the data sheet."
        )
