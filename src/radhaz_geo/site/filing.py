"""What the applicant adds to an exhibit. None of it changes the verdict."""

from pathlib import Path
from typing import NamedTuple


class Filing(NamedTuple):
    """The applicant's particulars, texts and pictures. Each of `photographs` is a path with its caption."""

    applicant: str = ""
    call_sign: str = ""
    file_number: str = ""
    exhibit: str = ""
    prepared_by: str = ""
    contact: str = ""
    date: str = ""
    measures: tuple[str, ...] = ()
    introduction: tuple[str, ...] = ()
    qualifications: tuple[str, ...] = ()
    logo: Path | None = None
    photographs: tuple[tuple[Path, str], ...] = ()
