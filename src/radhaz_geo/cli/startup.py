"""Tunes a process that only runs our commands. A program that imports us never gets this."""

import gc
import importlib
import importlib.util
import os
import sys
from types import ModuleType

# Just under the largest block that glibc adapts to.
_BLOCK_BYTES = 32_000_000


def start_lean() -> None:
    # folium and pyogrio load these if they can, which takes longer than mapping a site. No command uses them.
    for name in ("pandas", "geopandas"):
        sys.modules.setdefault(name, None)  # type: ignore[arg-type]
    # Nor does any have folium fetch a URL, which is all that it wants requests for.
    _import_on_first_use("requests")
    # pyogrio only asks for its version.
    _import_on_first_use("pyarrow")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(200_000, 20, 20)
    # Once it has freed a block this large, glibc keeps freed memory for reuse. Until then it hands each of numpy's
    # temporary arrays back to the kernel, and the page faults take longer than the arithmetic.
    bytes(_BLOCK_BYTES)


def _import_on_first_use(name: str) -> None:
    """importlib's LazyLoader won't do: a plain `import` statement sets it off."""
    if name in sys.modules or not (spec := importlib.util.find_spec(name)):
        return

    class StandIn(ModuleType):
        def __getattr__(self, attribute: str) -> object:
            if attribute == "__version__":
                return importlib.import_module("importlib.metadata").version(name)
            if sys.modules.get(name) is self:
                del sys.modules[name]
            return getattr(importlib.import_module(name), attribute)

    sys.modules[name] = StandIn(name)
    sys.modules[name].__spec__ = spec
