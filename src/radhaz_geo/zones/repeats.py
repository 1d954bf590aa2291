"""A field that avoids repeated work, for jobs that differ in one antenna and share all the others."""

import numpy as np

from radhaz_geo.basics.arrays import Ints
from radhaz_geo.rf.cuboids import Cuboids, FieldBounds
from radhaz_geo.zones.boxes import BoundedField

# Any weights would do that seldom give two questions one sum.
_WEIGHTS = np.sqrt([2.0, 3, 5, 7, 11, 13, 17, 19, 23, 29])[:, None]


class WithoutRepeats:
    """A field with the same bounds as another. A box and an antenna that occur twice are evaluated once."""

    def __init__(self, field: BoundedField) -> None:
        self._field, self.positions_m, self.groups = field, field.positions_m, field.groups
        self.sharing = field.sharing

    def __len__(self) -> int:
        return len(self._field)

    def bounds(self, source: Ints, boxes: Cuboids) -> FieldBounds:
        """Return bounds on the share of the limit in each box, for the antenna that `source` names for it."""
        questions = np.vstack([source, *boxes])
        order = np.argsort((questions * _WEIGHTS).sum(axis=0))
        questions = questions.take(order, axis=1)
        is_new = np.ones(len(order), bool)
        is_new[1:] = (questions[:, 1:] != questions[:, :-1]).any(axis=0)
        answer = np.empty_like(order)
        answer[order] = np.cumsum(is_new) - 1
        distinct = self._field.bounds(source[order[is_new]], boxes.take(order[is_new]))
        return FieldBounds(*(column.take(answer, axis=-1) for column in distinct))
