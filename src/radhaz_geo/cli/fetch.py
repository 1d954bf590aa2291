"""The `fetch` command: says what it will download, shows progress, and says what came."""

import json
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

from rich.console import Console
from rich.text import Text

from radhaz_geo.basics import caps, phrases
from radhaz_geo.basics.errors import InputError
from radhaz_geo.cli import terminal
from radhaz_geo.cli.options import flag
from radhaz_geo.download.plan import Plan, plan_fetch
from radhaz_geo.download.run import Outcome, Progress, fetch
from radhaz_geo.inputs.load import load
from radhaz_geo.inputs.values.quantities import LENGTH


def run_fetch(site: Path, only: list[str], radius: str | None, force: bool, dry_run: bool, as_json: bool) -> int:
    kinds = [word.strip().lower() for text in only for word in text.split(",")]
    radius_m = None if radius is None else flag("--radius", LENGTH.within(10, caps.DOWNLOAD_RADIUS_M), radius)
    plan = plan_fetch(site, kinds, radius_m, force)
    _print_plan(plan, as_json)
    outcome = Outcome()
    if not dry_run:
        with _progress_shown() as show:
            outcome = fetch(plan, show)
    if as_json:
        terminal.print_json(_as_json(plan, outcome))
    elif not dry_run:
        _print_outcome(plan, outcome)
    terminal.warn(outcome.warnings)
    terminal.print_faults([missed.text for missed in outcome.missed])
    if outcome.is_cancelled:
        raise KeyboardInterrupt
    if not (dry_run or outcome.missed):
        _print_next(plan, outcome, as_json)
    return 1 if outcome.missed else 0


def _print_plan(plan: Plan, as_json: bool) -> None:
    for step in plan.steps:
        terminal.say(step.text, lead=f"{step.kind.capitalize()}: ", errors=as_json)
    if plan.disclosure:
        terminal.say(plan.disclosure, errors=as_json)
    terminal.warn(plan.warnings)


def _size(size_bytes: int) -> str:
    return f"{size_bytes / caps.MEGABYTE:,.1f} MB"


@contextmanager
def _progress_shown() -> Iterator[Callable[[Progress], None]]:
    """One line that changes, or in a log one for each thing done."""
    console, said = Console(file=sys.stderr), [""]

    def log(progress: Progress) -> None:
        if progress.text != said[0]:
            said[0] = progress.text
            terminal.say(f"  {progress.text}", errors=True)

    if not console.is_terminal:
        yield log
        return
    with console.status("", spinner="line") as status:
        yield lambda progress: status.update(Text(f"{progress.text} ({_size(progress.received_bytes)} so far)"))


def _print_outcome(plan: Plan, outcome: Outcome) -> None:
    terminal.say()
    for saved in outcome.saved:
        terminal.say(f"{phrases.listing([file.name for file in saved.files])}: {saved.text}.", lead="Saved ")
    if outcome.saved:
        size = _size(outcome.received_bytes)
        terminal.say(f"Downloaded {size}. The files are in {plan.folder}, and {plan.site_file.name} names them.")
    elif outcome.missed or outcome.is_cancelled:
        terminal.say(f"{plan.site_file.name} is unchanged.")
    else:
        terminal.say("Nothing to download. To get newer data, add --force.")


def _print_next(plan: Plan, outcome: Outcome, as_json: bool) -> None:
    """Only now can it be told whether a `mounted_on` names one of the buildings."""
    try:
        if outcome.saved:
            load(plan.site_file)
    except InputError as error:
        terminal.warn([f"before it can be mapped: {fault}" for fault in error.faults])
        return
    if not as_json:
        name = f'"{plan.site_file}"' if " " in str(plan.site_file) else plan.site_file
        terminal.say(f"radhaz-geo map {name}", lead="Next: ")


def _as_json(plan: Plan, outcome: Outcome) -> bytes:
    document = {
        "plan": [{"kind": step.kind, "action": step.action, "text": step.text} for step in plan.steps],
        "hosts": plan.hosts,
        "saved": [{"kind": s.kind, "files": list(map(str, s.files)), "text": s.text} for s in outcome.saved],
        "missed": [missed._asdict() for missed in outcome.missed],
        "warnings": [*plan.warnings, *outcome.warnings],
        "received_bytes": outcome.received_bytes,
    }
    return f"{json.dumps(document, indent=2)}\n".encode()
