"""A fetch that runs beside the page."""

import threading
from typing import Any

from radhaz_geo.basics import caps, phrases
from radhaz_geo.download.plan import Plan
from radhaz_geo.download.run import Outcome, Progress, fetch


def plan_in_words(plan: Plan) -> dict[str, Any]:
    lines = [f"{step.kind.capitalize()}: {step.text}" for step in plan.steps]
    return {"lines": [*lines, *filter(None, [plan.disclosure]), *map(phrases.sentence, plan.warnings)]}


class Fetching:
    def __init__(self) -> None:
        self._thread, self._cancel = threading.Thread(), threading.Event()
        self._progress, self._outcome = Progress("terrain", "Starting", 0), Outcome()

    @property
    def is_running(self) -> bool:
        return self._thread.is_alive()

    def start(self, plan: Plan) -> None:
        def note(progress: Progress) -> None:
            self._progress = progress

        def run() -> None:
            self._outcome = fetch(plan, note, self._cancel.is_set)

        self._cancel.clear()
        self._progress, self._outcome = Progress("terrain", "Starting", 0), Outcome(is_cancelled=True)
        self._thread = threading.Thread(target=run)
        self._thread.start()

    def cancel(self) -> None:
        self._cancel.set()

    def status(self) -> dict[str, Any]:
        if self.is_running:
            _, text, received_bytes = self._progress
            return {"isRunning": True, "lines": [f"{text} ({received_bytes / caps.MEGABYTE:,.1f} MB so far)"]}
        outcome = self._outcome
        lines = [f"{saved.kind.capitalize()}: {saved.text}." for saved in outcome.saved]
        lines += map(phrases.sentence, outcome.warnings)
        faults = [phrases.sentence(missed.text) for missed in outcome.missed]
        if outcome.is_cancelled:
            faults.append("Stopped before the end. No file was left half written.")
        return {
            "isRunning": False,
            "lines": lines or (["Nothing new to download."] if not faults else []),
            "faults": faults,
        }
