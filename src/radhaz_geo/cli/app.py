"""The command line: each command's flags and help."""

import functools
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, ParamSpec

import typer
from typer import Argument, Option

from radhaz_geo._version import __version__
from radhaz_geo.basics.errors import InputError
from radhaz_geo.cli import options as o
from radhaz_geo.cli.groups import spread

_P = ParamSpec("_P")

app = typer.Typer(
    help="Shows where a satellite earth station's beam exceeds the exposure limits in places where people can "
    "be. Start with: radhaz-geo edit. Or, without a browser: init, then fetch site.toml, then map site.toml.",
    add_completion=False,
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)


def _command(name: str) -> Callable[[Callable[_P, int]], Callable[..., None]]:
    """Registers a function that returns the exit code, and turns bad input into a message."""

    def register(run: Callable[_P, int]) -> Callable[..., None]:
        @app.command(name)
        @spread
        @functools.wraps(run)
        def guarded(*args: _P.args, **kwargs: _P.kwargs) -> None:
            from radhaz_geo.cli import terminal

            try:
                code = run(*args, **kwargs)
            except InputError as error:
                terminal.print_faults(error.faults)
                code = 2
            except MemoryError:
                terminal.print_faults(["the job needs more memory than there is. Cut the geodata down to the site."])
                code = 2
            except KeyboardInterrupt:
                terminal.say("Interrupted. No file was left half written.", errors=True)
                code = 130
            raise typer.Exit(code)

        return guarded

    return register


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"radhaz-geo {__version__}")
        raise typer.Exit


@app.callback()
def _main(
    version: Annotated[
        bool, Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    pass


@_command("edit")
def edit(
    site: Annotated[Path, Argument(metavar="SITE", help="The site file; it need not exist.")] = Path("site.toml"),
    *,
    no_browser: Annotated[bool, Option("--no-browser", help="Only print the page's address.")] = False,
    port: Annotated[
        int, Option(metavar="N", min=0, max=65535, help="Any free one by default.", show_default=False)
    ] = 0,
    tiles: o.Tiles,
) -> int:
    """Place the antennas and draw the fence on a map, in your browser."""
    from radhaz_geo.cli.edit import run_edit

    return run_edit(site, tiles, port, not no_browser)


@_command("init")
def init(
    file: Annotated[Path, Argument(help="The site file to write.")] = Path("site.toml"), json: o.Json = False
) -> int:
    """Write a commented site file that maps as it is."""
    from radhaz_geo.cli.study import write_starter

    return write_starter(file, json)


@_command("study")
def study(site: o.SiteFile, settings: o.Settings, json: o.Json = False) -> int:
    """Print each antenna's OET-65 table against both limits."""
    from radhaz_geo.cli.study import run_study

    return run_study(site, settings, json)


@_command("fetch")
def fetch(
    site: o.SiteFile,
    only: Annotated[list[str] | None, Option(metavar="buildings,terrain,imagery", help="Fetch only these.")] = None,
    radius: Annotated[
        str | None, Option(metavar="LENGTH", help="This far all round, in place of the area that the beams need.")
    ] = None,
    force: Annotated[bool, Option("--force", help="Download again what an earlier fetch brought.")] = False,
    dry_run: Annotated[bool, Option("--dry-run", help="Only say what would be downloaded, and from whom.")] = False,
    json: o.Json = False,
) -> int:
    """Download the buildings, the terrain and an aerial picture."""
    from radhaz_geo.cli.fetch import run_fetch

    return run_fetch(site, only or [], radius, force, dry_run, json)


@_command("map")
def map_(
    site: o.SiteFile,
    *,
    out: o.Out = None,
    exports: o.Exports,
    tiles: o.Tiles,
    changes: o.WhatIfFlags,
    fencing: o.Fencing,
    settings: o.Settings,
    printing: o.Printing,
) -> int:
    """Map the zones, and print the verdict and the findings."""
    from radhaz_geo.cli.single import Run, run_map

    return run_map(Run(site, out, printing, settings, fencing, changes), tiles, exports)


@_command("probe")
def probe(site: o.SiteFile, point: o.Point, changes: o.WhatIfFlags, settings: o.Settings, json: o.Json = False) -> int:
    """Print the density and the share of each limit at one point."""
    from radhaz_geo.cli.probe import run_probe

    return run_probe(site, changes, settings, point, json)


@_command("fence")
def fence(
    site: o.SiteFile,
    *,
    out: o.Out = None,
    fencing: o.Fencing,
    paper: o.Paper = None,
    tiles: o.Tiles,
    changes: o.WhatIfFlags,
    settings: o.Settings,
    printing: o.Printing,
) -> int:
    """Review the fences, and propose a fence, signs and remedies."""
    from radhaz_geo.cli.single import Run, run_fence

    return run_fence(Run(site, out, printing, settings, fencing, changes), tiles, paper)


@_command("exhibit")
def exhibit(
    site: o.SiteFile,
    *,
    out: o.Out = None,
    paper: o.Paper = None,
    fencing: o.Fencing,
    settings: o.Settings,
    printing: o.Printing,
) -> int:
    """Write the radiation hazard exhibit as a PDF."""
    from radhaz_geo.cli.single import Run, run_exhibit

    return run_exhibit(Run(site, out, printing, settings, fencing), paper)


@_command("batch")
def batch(
    paths: Annotated[list[Path], Argument(metavar="PATH...", help="Site files, folders of them, or inventories.")],
    *,
    out: Annotated[Path, Option(metavar="DIR", help="Each site gets a folder in this one.")] = Path("outputs"),
    jobs: Annotated[int | None, Option(metavar="N", min=1, help="Processes to use; one a core by default.")] = None,
    exhibit: Annotated[bool, Option("--exhibit", help="Also write each site's PDF.")] = False,
    paper: o.Paper = None,
    inventory: o.Inventory,
    force: Annotated[bool, Option("--force", help="Map unchanged sites again too.")] = False,
    tiles: o.Tiles,
    settings: o.Settings,
    printing: o.Printing,
) -> int:
    """Map many sites, and write fleet.csv and an index map."""
    from radhaz_geo.cli import batch as fleet

    how = fleet.how(out, tiles, o.paper_flag(paper) if exhibit else None, force)
    return fleet.run_batch(paths, fleet.inventory_table(inventory), settings, how, jobs, printing)
