"""The errors that users see."""

from collections.abc import Iterator
from contextlib import contextmanager


class InputError(ValueError):
    """Bad input. Each of `faults` names the file, the place, the cause and the remedy."""

    def __init__(self, *faults: str) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n".join(self.faults)


def placed(place: str, message: str) -> str:
    return f"{place}: {message}" if place else message


@contextmanager
def located(place: str) -> Iterator[None]:
    """Put `place` before each fault that the block raises."""
    try:
        yield
    except InputError as error:
        raise InputError(*(placed(place, fault) for fault in error.faults)) from None


class Faults:
    """Collects faults, so that all are listed at once."""

    def __init__(self) -> None:
        self.found: list[str] = []

    def add(self, place: str, message: str) -> None:
        self.found.append(placed(place, message))

    @contextmanager
    def at(self, place: str = "") -> Iterator[None]:
        """Record an InputError from the block under `place`, and go on after the block."""
        try:
            yield
        except InputError as error:
            for fault in error.faults:
                self.add(place, fault)

    def check(self) -> None:
        if self.found:
            raise InputError(*dict.fromkeys(self.found))
