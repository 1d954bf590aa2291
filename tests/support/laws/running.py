"""Tries the laws on generated sites, and shrinks a site that breaks one."""

import tempfile
import traceback
import zlib
from pathlib import Path
from typing import NamedTuple

import numpy as np

from laws import agreement, exactness, sameness, writing
from laws.generator import generate
from laws.trial import Trial

# These take next to no time once the site is assessed, so they are tried on every site.
QUICK_LAWS = {law.__name__: law for law in (exactness.ranges, exactness.deciding_heights, exactness.clearance)}
SLOW_LAWS = {
    law.__name__: law
    for law in (
        sameness.order,
        sameness.names,
        sameness.more_is_never_safer,
        sameness.file_format,
        sameness.frame,
        exactness.margins,
        exactness.remedies,
        agreement.outputs,
        agreement.editor,
    )
}
LAWS = QUICK_LAWS | SLOW_LAWS
_OPTIONAL_SITE_KEYS = ("accept", "method", "limits", "body_height", "datum", "ambient_source", "ambient")
_OPTIONAL_ANTENNA_KEYS = (
    "on third_party exclusive no_transmit line_loss carriers duty_cycle radome_loss radome sidelobes by_position"
)


class Breach(NamedTuple):
    seed: int
    law: str
    message: str


class Outcome(NamedTuple):
    verdict: str
    laws: list
    breaches: list


def laws_for(seed, slow_count):
    """The quick laws, and so many of the slow ones in turn."""
    slow = list(SLOW_LAWS)
    return [*QUICK_LAWS, *(slow[(seed * slow_count + step) % len(slow)] for step in range(min(slow_count, len(slow))))]


def _fault(trial, seed, law):
    """Returns what went wrong, or None. A crash breaks every law."""
    try:
        trial.__dict__.pop("truth", None)  # so that one law's draws don't depend on which laws ran before it
        LAWS[law](trial, np.random.default_rng([seed, zlib.crc32(law.encode())]))
    except AssertionError as error:
        return str(error) or traceback.format_exc(-1)
    except Exception:
        return traceback.format_exc(-4)
    return None


def try_site(seed, laws):
    with tempfile.TemporaryDirectory() as scratch:
        trial = Trial(generate(seed), Path(scratch))
        breaches = [Breach(seed, law, message) for law in laws if (message := _fault(trial, seed, law))]
        return Outcome(trial.verdict if "result" in vars(trial) else "not assessed", laws, breaches)


def _simpler(scene):
    """Each copy of the scene that lacks one thing."""

    def changed(change):
        copy = scene.copy()
        change(copy)
        return copy

    used = {antenna.get("on") for antenna in scene.antennas} | {outline.on for outline in scene.outlines}
    for index, antenna in enumerate(scene.antennas):
        if len(scene.antennas) > 1:
            yield changed(lambda copy, index=index: copy.antennas.pop(index))
        for key in (key for key in _OPTIONAL_ANTENNA_KEYS.split() if antenna.get(key)):
            yield changed(lambda copy, index=index, key=key: copy.antennas[index].pop(key))
    for index, outline in enumerate(scene.outlines):
        if outline.number not in used:
            yield changed(lambda copy, index=index: copy.outlines.pop(index))
        if outline.kind != "bridge" and outline.source != "storeys" and outline.form != "offsets":
            yield changed(lambda copy, index=index: vars(copy.outlines[index]).update(form="offsets", route="plain"))
    for key in (key for key in _OPTIONAL_SITE_KEYS if key in scene.site):
        yield changed(lambda copy, key=key: copy.site.pop(key))
    for name in (name for name in ("terrain", "inventory") if getattr(scene, name)):
        yield changed(lambda copy, name=name: setattr(copy, name, None))


def shrunk(breach, folder):
    """Writes the simplest scene that still breaks the law into a folder, and returns a report with its site file."""
    scene = generate(breach.seed)
    is_a_crash = "Error" in breach.message
    with tempfile.TemporaryDirectory() as scratch:

        def still_breaks(simpler):
            message = _fault(Trial(simpler, Path(scratch)), breach.seed, breach.law)
            return message and ("Error" in message) == is_a_crash

        while simpler := next(filter(still_breaks, _simpler(scene)), None):
            scene = simpler
    message, path = _fault(Trial(scene, folder), breach.seed, breach.law), writing.write(scene, folder)
    return (
        f"Seed {breach.seed} breaks the law {breach.law!r}: {message}\n\n# {path}\n{path.read_text(encoding='utf-8')}"
    )
