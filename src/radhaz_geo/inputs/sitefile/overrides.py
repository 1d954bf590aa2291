"""Flags that stand in for keys of [site]."""

from dataclasses import dataclass, replace

from radhaz_geo.basics.errors import Faults
from radhaz_geo.inputs.sitefile.schema import SiteTable
from radhaz_geo.inputs.sitefile.tables import SiteFile


@dataclass(frozen=True)
class Overrides:
    """As typed. A bad one is refused at once."""

    method: str | None = None
    units: str | None = None
    limits: str | None = None

    def __post_init__(self) -> None:
        self._read()

    def _read(self) -> dict[str, object]:
        faults = Faults()
        given = {key: text for key, text in vars(self).items() if text is not None}
        values = {key: getattr(SiteTable.read({key: text}, f"--{key}", faults), key) for key, text in given.items()}
        faults.check()
        return values

    def apply(self, tables: SiteFile) -> SiteFile:
        changes = {key: value for key, value in self._read().items() if value != getattr(tables.site, key)}
        return replace(tables, site=tables.site.model_copy(update=changes), overridden=repr(changes) if changes else "")
