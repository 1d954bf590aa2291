"""The public services. No request goes to any other host."""

import datetime
from typing import NamedTuple

from radhaz_geo.site.remarks import DataSource


class Service(NamedTuple):
    what: str
    name: str
    hosts: tuple[str, ...]
    credit: str

    def source(self, release: str = "") -> DataSource:
        date = f"{f'release {release}, ' if release else ''}downloaded {datetime.date.today()}"
        return DataSource(self.what, self.name, date, self.credit)


OVERTURE = Service(
    "buildings",
    "Overture Maps",
    ("stac.overturemaps.org", "overturemaps-us-west-2.s3.us-west-2.amazonaws.com"),
    "© OpenStreetMap contributors, Overture Maps Foundation (ODbL)",
)
USA_STRUCTURES = Service(
    "buildings", "USA Structures", ("services2.arcgis.com",), "FEMA and Oak Ridge National Laboratory (ORNL), CC BY 4.0"
)
USGS_3DEP = Service("terrain", "USGS 3DEP", ("elevation.nationalmap.gov",), "U.S. Geological Survey")
GLO_30 = Service(
    "terrain",
    "Copernicus GLO-30",
    ("copernicus-dem-30m.s3.amazonaws.com",),
    "Produced using Copernicus WorldDEM-30 © DLR e.V. 2010-2014 and © Airbus Defence and Space GmbH 2014-2018 "
    "provided under COPERNICUS by the European Union and ESA; all rights reserved",
)
NAIP = Service("imagery", "NAIP", ("imagery.nationalmap.gov",), "USDA and USGS (NAIP)")

HOSTS = frozenset(host for service in (OVERTURE, USA_STRUCTURES, USGS_3DEP, GLO_30, NAIP) for host in service.hosts)
