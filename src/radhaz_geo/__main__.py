"""The `radhaz-geo` command."""

import contextlib
import gc
import importlib.util
import io
import os
import sys


def start_lean() -> None:
    """For a process that only runs our commands."""
    # folium and pyogrio load these if they can, which takes longer than mapping a site. No command uses them.
    for name in ("pandas", "geopandas"):
        sys.modules.setdefault(name, None)  # type: ignore[arg-type]
    # Nor does any fetch a URL, which is all that folium wants requests for.
    if "requests" not in sys.modules and (spec := importlib.util.find_spec("requests")) and spec.loader:
        spec.loader = importlib.util.LazyLoader(spec.loader)
        sys.modules["requests"] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(sys.modules["requests"])
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(200_000, 20, 20)


def main() -> None:
    start_lean()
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
