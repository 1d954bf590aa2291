"""The standards, by their value of `limits`."""

from radhaz_geo.rf.standards.fcc import FCC
from radhaz_geo.rf.standards.icnirp_1998 import ICNIRP_1998
from radhaz_geo.rf.standards.icnirp_2020 import ICNIRP_2020
from radhaz_geo.rf.standards.safety_code_6 import SAFETY_CODE_6

DEFAULT = FCC
STANDARDS = {standard.key: standard for standard in (DEFAULT, ICNIRP_2020, ICNIRP_1998, SAFETY_CODE_6)}
