"""The ways in which a download ends early."""


class Failure(Exception):
    """Something didn't come. The text gives the cause, in a user's words and without a full stop."""


class Passing(Failure):
    """Worth another try, after `wait_s` if the server has named a time."""

    def __init__(self, cause: str, wait_s: float = 0.0) -> None:
        super().__init__(cause)
        self.wait_s = wait_s


class Absent(Failure):
    """The service works, and has nothing there."""


class FetchCancelled(Exception):
    """The caller asked to stop."""
