"""Tries the laws on many generated sites. `make laws` runs it."""

import argparse
import shutil
import sys
from collections import Counter
from pathlib import Path

from joblib import Parallel, delayed
from rich.console import Console
from rich.progress import track

from laws.running import LAWS, laws_for, shrunk, try_site

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--sites", type=int, default=2000)
parser.add_argument("--first-seed", type=int, default=1000)
parser.add_argument("--slow-laws", type=int, default=1, help="how many of the slow laws each site gets")
parser.add_argument("--law", choices=LAWS, action="append", help="try only this law, on every site")
parser.add_argument("--shrink", type=int, default=3, help="how many of the breaches to shrink")
parser.add_argument("--jobs", type=int, default=-1)
parser.add_argument("--out", type=Path, default=Path("outputs/laws"), help="where the shrunk sites are written")
options = parser.parse_args()

seeds = range(options.first_seed, options.first_seed + options.sites)
outcomes = Parallel(options.jobs, return_as="generator_unordered")(
    delayed(try_site)(seed, options.law or laws_for(seed, options.slow_laws)) for seed in seeds
)
verdicts, tried, breaches = Counter(), Counter(), []
for outcome in track(outcomes, "Trying the laws", len(seeds), console=Console(stderr=True)):
    verdicts[outcome.verdict] += 1
    tried.update(outcome.laws)
    breaches += outcome.breaches
    for breach in outcome.breaches:
        print(f"Seed {breach.seed}, {breach.law}: {breach.message}", flush=True)
for breach in sorted(breaches)[: options.shrink]:
    folder = options.out / f"{breach.seed}-{breach.law}"
    shutil.rmtree(folder, ignore_errors=True)
    print(f"\n{shrunk(breach, folder)}")
print(f"\n{len(seeds):,} sites: {', '.join(f'{count:,} {verdict}' for verdict, count in verdicts.most_common())}")
broken = Counter(breach.law for breach in breaches)
for law in (law for law in LAWS if tried[law]):
    print(f"{law:22}{tried[law]:7,} tried{broken[law]:7,} broken")
sys.exit(bool(breaches))
