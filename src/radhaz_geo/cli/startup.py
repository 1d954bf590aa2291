"""Shortens the start of a process that only runs our commands. A program that imports us never gets this."""

import gc
import importlib.util
import os
import sys


def start_lean() -> None:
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
