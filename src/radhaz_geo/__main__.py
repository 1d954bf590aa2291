"""The `radhaz-geo` command."""

import contextlib
import gc
import io
import sys

from radhaz_geo.cli.startup import tune_process


def main() -> None:
    tune_process()
    for stream in (sys.stdout, sys.stderr):
        # An old Windows console lacks some of the characters.
        with contextlib.suppress(AttributeError, io.UnsupportedOperation):
            stream.reconfigure(errors="replace")  # type: ignore[union-attr]
    try:
        from radhaz_geo.cli.app import app

        app(prog_name="radhaz-geo")
    except KeyboardInterrupt:
        sys.exit(130)
    finally:
        gc.freeze()  # spares the collector a last pass over every module


if __name__ == "__main__":
    main()
