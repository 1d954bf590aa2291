"""The interface that every type of antenna has. It is plain Python, so that `study` need not load numpy.

Power densities are in mW/cm².
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property
from typing import Any, ClassVar, Literal, NamedTuple, Self

from radhaz_geo.rf.envelope import OET65, Envelope
from radhaz_geo.rf.limits import PUBLIC, Limit
from radhaz_geo.rf.standards.known import DEFAULT
from radhaz_geo.rf.standards.standard import Standard
from radhaz_geo.rf.study import Equation, OffAxis, Region, Term

LIGHT_M_S = 299_792_458.0
MW_CM2_PER_W_M2 = 0.1
FEED_REGION = "between the feed and the reflector"

Symbol = Literal["dish", "offset-dish", "panel", "yagi", "helix", "rod"]
GainOrigin = Literal["stated", "eirp", "efficiency", "assumed"]
MethodName = Literal["oet65", "diffraction"]
METHODS: dict[MethodName, str] = {"oet65": "FCC OET Bulletin 65", "diffraction": "the diffraction method"}


def from_db(decibels: float) -> float:
    """Return the power ratio for a number of decibels."""
    return 10 ** (decibels / 10)


def to_db(ratio: float) -> float:
    """Return a power ratio in decibels."""
    return 10 * math.log10(ratio)


def reaches(value: float, level: float) -> bool:
    """Return whether a value is at least a level, allowing for rounding in the last digits."""
    return value >= level * (1 - 1e-12)


class Face(NamedTuple):
    """The size and shape of an aperture."""

    width_m: float
    height_m: float
    is_rectangle: bool


class Assumed(NamedTuple):
    """One assumption of an antenna's model, and whether it comes from OET Bulletin 65."""

    is_the_bulletins: bool
    text: str


class BandPoint(NamedTuple):
    """How a radio differs at another frequency of its band: in its power, and in the fields that `values` lists."""

    power_ratio: float
    values: tuple[tuple[str, Any], ...]


@dataclass(frozen=True, kw_only=True)
class Radio(ABC):
    """The radio-frequency properties of one antenna. Each class in rf/types/ completes it for one type.

    `power_w` is the average power at the feed, and `gain_from` says where the gain comes from. `kind` is the site
    file's `type`, and `unfit_keys` lists the keys that this type can't take, each with the reason. `symbol` names its
    drawing. An antenna that `is_aimed` points at a satellite.

    A radio with a `band` describes the one frequency at which its tables are calculated. Whatever must hold for the
    whole band goes through `across_band`.
    """

    kind: ClassVar[str]
    noun: ClassVar[str]
    symbol: ClassVar[Symbol]
    unfit_keys: ClassVar[dict[str, str]]
    has_aperture: ClassVar[bool] = False
    has_feed: ClassVar[bool] = False
    is_aimed: ClassVar[bool] = True
    may_be_on_a_tower: ClassVar[bool] = False

    frequency_hz: float
    power_w: float
    gain_dbi: float
    gain_from: GainOrigin = "stated"
    radome_loss_db: float = 0.0
    envelope: Envelope = OET65
    method: MethodName = "oet65"
    standard: Standard = DEFAULT
    band: tuple[BandPoint, ...] = ()

    def with_band(self, radios: Sequence["Radio"]) -> Self:
        """Return this radio with the band that `radios` span. They differ from it only as the frequency makes them."""
        names = [field.name for field in fields(self) if field.name != "power_w"]
        points = [
            BandPoint(
                radio.power_w / self.power_w,
                tuple((name, getattr(radio, name)) for name in names if getattr(radio, name) != getattr(self, name)),
            )
            for radio in radios
        ]
        return replace(self, band=tuple(points)) if len(points) > 1 else self

    @cached_property
    def across_band(self) -> tuple[Self, ...]:
        """The radio at each edge of its band and at each corner in between. Without a band, it is the radio itself.

        From one corner to the next, every level and limit is a power of the frequency, and so is greatest at one end.
        """
        radios = (
            replace(self, band=(), power_w=self.power_w * point.power_ratio, **dict(point.values))
            for point in self.band
        )
        return tuple(radios) or (self,)

    def greatest_share(self, limit: Limit, density_mw_cm2: Callable[[Self], float]) -> float:
        """Return a density as a share of a limit, at the frequency of the band at which that share is greatest."""
        return max(density_mw_cm2(radio) / radio.limit_mw_cm2(limit) for radio in self.across_band)

    def share_reach_m(self, limit: Limit, share: float) -> float:
        """Return a range beyond which no frequency of the band gives this share of a limit, in any direction."""
        return max(radio.reach_m(share * radio.limit_mw_cm2(limit)) for radio in self.across_band)

    def axis_share(self, limit: Limit, range_m: float) -> float:
        """Return the on-axis share of a limit at a range, at the worst frequency of the band."""
        return self.greatest_share(limit, lambda radio: radio.axis_mw_cm2(range_m))

    def exposes_its_workers(self, limit: Limit) -> bool:
        """Return whether someone who works on the antenna itself can be over a limit."""
        return self.greatest_share(limit, lambda radio: radio.closest_region()[0]) >= 1

    @property
    @abstractmethod
    def size_m(self) -> float:
        """The longest dimension of the antenna."""

    @property
    @abstractmethod
    def strongest_mw_cm2(self) -> float:
        """The highest power density that any zone of this antenna shows."""

    @abstractmethod
    def axis_mw_cm2(self, range_m: float) -> float:
        """Return the on-axis power density at a range. It must never rise with the range."""

    @abstractmethod
    def axis_distance_m(self, density_mw_cm2: float) -> float:
        """Return how far from the centre the on-axis power density is this high, or 0 if it never is."""

    def reach_m(self, density_mw_cm2: float) -> float:
        """Return a range beyond which the power density is lower than this in every direction."""
        return max(self.axis_distance_m(density_mw_cm2), self.size_m)

    @property
    def is_directional(self) -> bool:
        """Whether the level depends on where the antenna points."""
        return True

    @property
    def wavelength_m(self) -> float:
        """λ, the wavelength in free space."""
        return LIGHT_M_S / self.frequency_hz

    @property
    def radiated_w(self) -> float:
        """The power that remains after the radome loss."""
        return self.power_w / from_db(self.radome_loss_db)

    def far_density_mw_cm2(self, range_m: float, gain_dbi: float) -> float:
        """Return the far-field power density: PG/4πR² (equation 18 of OET Bulletin 65)."""
        return self.radiated_w * from_db(gain_dbi) / (4 * math.pi * range_m**2) * MW_CM2_PER_W_M2

    @property
    def isotropic_at_1_m_mw_cm2(self) -> float:
        """The power density that an isotropic antenna would give at 1 m: P/4π."""
        return self.far_density_mw_cm2(1.0, 0.0)

    def limit_mw_cm2(self, limit: Limit) -> float:
        """Return the value of a limit at this radio's frequency."""
        return self.standard.limit_mw_cm2(limit, self.frequency_hz)

    def times_public(self, limit: Limit) -> float:
        """Return the ratio of a limit to the public limit, where in the band that ratio is least."""
        if self.standard.workers_mw_cm2 is None:
            return limit.level
        return min(radio.limit_mw_cm2(limit) / radio.limit_mw_cm2(PUBLIC) for radio in self.across_band)

    @property
    def averaging_s(self) -> float:
        """The shortest averaging time in the band."""
        return min(self.standard.averaging_s(radio.frequency_hz / 1e6) for radio in self.across_band)

    @property
    def basis_in_words(self) -> str:
        """The method in words, followed by the standard unless that is the default."""
        return METHODS[self.method] + ("" if self.standard == DEFAULT else f", against {self.standard.name}")

    def limit_distance_m(self, limit: Limit) -> float:
        """Return how far along the axis any frequency of the band reaches a limit."""
        return max(radio.axis_distance_m(radio.limit_mw_cm2(limit)) for radio in self.across_band)

    @property
    def by_the_bulletin(self) -> Self:
        """The same radio, evaluated by OET Bulletin 65."""
        return replace(self, method="oet65")

    # What only an aperture has

    @property
    def face(self) -> Face | None:
        """The size and shape of the aperture, or None for an antenna without one."""
        return None

    @property
    def field_regions_m(self) -> tuple[float, float] | None:
        """The distances at which the near field ends and the far field starts, or None without an aperture."""
        return None

    @property
    def radome_radius_m(self) -> float:
        """The radius at which a radome is drawn, or 0 without one."""
        return 0.0

    @property
    def has_open_feed(self) -> bool:
        """Whether a person could get between a feed and a reflector."""
        return False

    @property
    def beyond_feed_mw_cm2(self) -> float:
        """The highest density outside any feed region."""
        return self.strongest_mw_cm2

    @property
    def with_feed_enclosed(self) -> Self:
        """The same antenna, with any feed region out of reach."""
        return self

    @property
    def with_feed_presumed(self) -> Self:
        """The same antenna, with any feed of unknown size replaced by the smallest plausible one."""
        return self

    @property
    def with_offset_feed(self) -> Self:
        """The same antenna, with the longer feed region of an offset dish if it is a dish."""
        return self

    # Its words and its study

    @property
    @abstractmethod
    def formula(self) -> str:
        """The name under which rf/field.py finds the formula for this antenna."""

    @abstractmethod
    def in_words(self) -> str:
        """Return the size and the type of the antenna in words."""

    @abstractmethod
    def distance_in_words(self, limit: Limit) -> str:
        """Return a clause that says how far from the antenna a limit is exceeded."""

    def assumed_inputs(self) -> Iterator[str]:
        """Yield a sentence for each value that was not given, and says what is assumed instead."""
        yield from ()

    def disagreement(self) -> str | None:
        """Return a sentence on how the stated gain and efficiency disagree, or None if they agree."""
        return None

    def struts(self) -> str | None:
        """Return a sentence on scattering by struts if that could exceed the public limit, and otherwise None."""
        return None

    def margins(self) -> Iterator[str]:
        """Yield a sentence for each limit that a small change of power would put the beam above or below."""
        yield from ()

    @abstractmethod
    def inputs(self) -> list[tuple[str, str]]:
        """Return the labels and values of this type's own parameters, with its size first."""

    @abstractmethod
    def regions(self) -> list[Region]:
        """Return the rows of the customary table of power density by region."""

    def regions_note(self) -> str:
        """Return the note under the table by region, which may be empty."""
        return ""

    @abstractmethod
    def study_fields(self) -> dict[str, Any]:
        """Return the fields that this type adds to the JSON of a study."""

    @abstractmethod
    def equations(self) -> list[Equation]:
        """Return the equations of the study with their values, except that for the wavelength."""

    @abstractmethod
    def equations_note(self) -> str:
        """Return a sentence that says where the equations come from."""

    def terms(self) -> list[Term]:
        """Return the terms of the diffraction method, or nothing if that method does not apply."""
        return []

    @abstractmethod
    def off_axis(self) -> OffAxis:
        """Return the range and the angles for the table of off-axis levels."""

    @abstractmethod
    def closest_region(self) -> tuple[float, str]:
        """Return the highest power density that a person working on the antenna can meet, and where that is."""

    @abstractmethod
    def assumptions(self) -> Iterator[Assumed]:
        """Yield the assumptions of this antenna's model."""
