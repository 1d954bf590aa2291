"""The mean power at the feed, from whichever of power and EIRP is given, and the gain from both."""

from radhaz_geo.inputs.sitefile.schema import AntennaTable
from radhaz_geo.rf.radio import from_db, to_db

_EIRP_TOLERANCE_DB = 0.5


def eirp_excess_db(table: AntennaTable, gain_dbi: float) -> float:
    """How far the stated EIRP is above power plus gain. It may be for one carrier or all, and net of the radome."""
    gains_dbi = gains_from_eirp_dbi(table)
    if not gains_dbi or any(abs(own_dbi - gain_dbi) <= _EIRP_TOLERANCE_DB for own_dbi in gains_dbi):
        return 0.0
    return gains_dbi[-1] - gain_dbi


def gains_from_eirp_dbi(table: AntennaTable) -> list[float]:
    """Each reading of the EIRP less the power, the highest first. Empty unless both are given."""
    if table.stated_eirp_w is None or table.power is None:
        return []
    total_db = to_db(table.stated_eirp_w / table.power / table.carriers) + table.line_loss
    return sorted((total_db + a + b for a in (0, to_db(table.carriers)) for b in (0, table.radome_loss)), reverse=True)


def feed_power_w(table: AntennaTable, gain_dbi: float) -> float:
    if table.power is None:
        carrier_w = (table.stated_eirp_w or 1.0) * from_db(table.radome_loss - gain_dbi)
    else:
        carrier_w = table.power * from_db(max(eirp_excess_db(table, gain_dbi), 0) - table.line_loss)
    return carrier_w * table.carriers * table.duty_cycle
