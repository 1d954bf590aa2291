"""What every kind of antenna has, on its axis. Plain Python, so that `study` need not load numpy.

Densities are in mW/cm².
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
    return 10 ** (decibels / 10)


def to_db(ratio: float) -> float:
    return 10 * math.log10(ratio)


def reaches(value: float, level: float) -> bool:
    """The same level, worked out in two ways, may differ in its last digits."""
    return value >= level * (1 - 1e-12)


class Face(NamedTuple):
    width_m: float
    height_m: float
    is_rectangle: bool


class Assumed(NamedTuple):
    is_the_bulletins: bool
    text: str


class BandPoint(NamedTuple):
    """How a radio differs at another frequency of its band. `values` has the fields that differ, but for the power."""

    power_ratio: float
    values: tuple[tuple[str, Any], ...]


@dataclass(frozen=True, kw_only=True)
class Radio(ABC):
    """`power_w` is the mean power at the feed. The classes of rf/types/ fill in the rest.

    `kind` is the site file's `type`, and `unfit_keys` has the keys that it can't take, each with the reason. `symbol`
    names its drawing. One that `is_aimed` points at a satellite. `gain_from` says where the gain comes from.

    A radio that transmits in a `band` describes the one frequency at which its study is worked. Whatever must hold
    for the whole band goes through `across_band`.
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
        """The radio at each edge of its band and at each corner between them, or else itself.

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
        return self.greatest_share(limit, lambda radio: radio.axis_mw_cm2(range_m))

    def exposes_its_workers(self, limit: Limit) -> bool:
        """Return whether someone who works on the antenna itself can be over a limit."""
        return self.greatest_share(limit, lambda radio: radio.closest_region()[0]) >= 1

    @property
    @abstractmethod
    def size_m(self) -> float:
        """Its longest dimension."""

    @property
    @abstractmethod
    def strongest_mw_cm2(self) -> float:
        """The highest density anywhere that a zone shows."""

    @abstractmethod
    def axis_mw_cm2(self, range_m: float) -> float:
        """It never rises with range."""

    @abstractmethod
    def axis_distance_m(self, density_mw_cm2: float) -> float:
        """How far from its centre the beam holds this density; 0 if it never does."""

    def reach_m(self, density_mw_cm2: float) -> float:
        """A range beyond which no term gives this density, in any direction."""
        return max(self.axis_distance_m(density_mw_cm2), self.size_m)

    @property
    def is_directional(self) -> bool:
        return True

    @property
    def wavelength_m(self) -> float:
        return LIGHT_M_S / self.frequency_hz

    @property
    def radiated_w(self) -> float:
        """The power outside the radome."""
        return self.power_w / from_db(self.radome_loss_db)

    def far_density_mw_cm2(self, range_m: float, gain_dbi: float) -> float:
        """Equation 18 of OET Bulletin 65: PG/4πR²."""
        return self.radiated_w * from_db(gain_dbi) / (4 * math.pi * range_m**2) * MW_CM2_PER_W_M2

    @property
    def isotropic_at_1_m_mw_cm2(self) -> float:
        return self.far_density_mw_cm2(1.0, 0.0)

    def limit_mw_cm2(self, limit: Limit) -> float:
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
        """The method, and the standard unless that is the default."""
        return METHODS[self.method] + ("" if self.standard == DEFAULT else f", against {self.standard.name}")

    def limit_distance_m(self, limit: Limit) -> float:
        """Return how far along the axis any frequency of the band reaches a limit."""
        return max(radio.axis_distance_m(radio.limit_mw_cm2(limit)) for radio in self.across_band)

    @property
    def by_the_bulletin(self) -> Self:
        return replace(self, method="oet65")

    # What only an aperture has

    @property
    def face(self) -> Face | None:
        return None

    @property
    def field_regions_m(self) -> tuple[float, float] | None:
        """Where the near field ends and the far field starts."""
        return None

    @property
    def radome_radius_m(self) -> float:
        """As it is drawn."""
        return 0.0

    @property
    def has_open_feed(self) -> bool:
        return False

    @property
    def beyond_feed_mw_cm2(self) -> float:
        """The highest density outside any feed region."""
        return self.strongest_mw_cm2

    @property
    def with_feed_enclosed(self) -> Self:
        return self

    @property
    def with_feed_presumed(self) -> Self:
        return self

    @property
    def with_offset_feed(self) -> Self:
        return self

    # Its words and its study

    @property
    @abstractmethod
    def formula(self) -> str:
        """The name that rf/field.py knows its density by."""

    @abstractmethod
    def in_words(self) -> str:
        """Its size and type."""

    @abstractmethod
    def distance_in_words(self, limit: Limit) -> str:
        """How far it is over a limit."""

    def assumed_inputs(self) -> Iterator[str]:
        """What stands in for the values that were not given."""
        yield from ()

    def disagreement(self) -> str | None:
        """Between its gain and its efficiency."""
        return None

    def struts(self) -> str | None:
        """Where what they scatter could reach the public limit."""
        return None

    def margins(self) -> Iterator[str]:
        """What a little more or less power would do to its beam."""
        yield from ()

    @abstractmethod
    def inputs(self) -> list[tuple[str, str]]:
        """Labels and values, its size first."""

    @abstractmethod
    def regions(self) -> list[Region]:
        """The rows of the customary table."""

    def regions_note(self) -> str:
        return ""

    @abstractmethod
    def study_fields(self) -> dict[str, Any]:
        """Its own fields of the study's JSON."""

    @abstractmethod
    def equations(self) -> list[Equation]:
        """The bulletin's, after that of the wavelength."""

    @abstractmethod
    def equations_note(self) -> str:
        """Where they come from."""

    def terms(self) -> list[Term]:
        """Those of the diffraction method, where that is used and makes a difference."""
        return []

    @abstractmethod
    def off_axis(self) -> OffAxis:
        """Where its table of off-axis levels is taken."""

    @abstractmethod
    def closest_region(self) -> tuple[float, str]:
        """The highest density that someone working on it meets, and where."""

    @abstractmethod
    def assumptions(self) -> Iterator[Assumed]:
        """What its model takes for granted."""
