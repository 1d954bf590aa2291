"""The fence review, as the terminal shows it."""

from radhaz_geo.basics import phrases
from radhaz_geo.cli import terminal
from radhaz_geo.report.data.fence_files import site_file_block
from radhaz_geo.report.tables import fencing, remedies
from radhaz_geo.report.tables.margins import margin_table
from radhaz_geo.review.fencing.review import FenceReview

_MOST_TABLES, _MOST_ROWS = 4, 40


def print_review(review: FenceReview) -> None:
    terminal.say()
    for check in review.checks:
        colour = "bold green" if check.adequate else "bold red"
        terminal.say(check.message, lead=f"{check.heading} ", lead_style=colour)
    if not review.checks:
        terminal.say("The site file has no fence.")
    if not review.needs_fence:
        shortest = (
            " The proposal below is the shortest fence that would be adequate."
            if review.new_enclosures != review.needed_enclosures
            else ""
        )
        terminal.say(f"No new fence is needed on the ground.{shortest}")
    proposals = [
        fencing.enclosure_in_words(review.assessment.site, each) for each in review.new_enclosures[:_MOST_TABLES]
    ]
    for line in filter(None, [*proposals, *review.advice(most_roofs=10), review.other_method]):
        terminal.say(line)
    groups = (
        [margin_table(review, review.margins)] if review.margins else [],
        [fencing.setting_out(review, enclosure) for enclosure in review.new_enclosures],
        [fencing.sign_table(review)] if review.signs else [],
        remedies.remedy_tables(review),
        [remedies.mask_table(review, cure) for cure in remedies.masked(review)],
        fencing.share_tables(review),
    )
    for tables in groups:
        for table in tables[:_MOST_TABLES]:
            terminal.print_table(table._replace(rows=table.rows[:_MOST_ROWS]))
        if len(tables) > _MOST_TABLES or any(len(table.rows) > _MOST_ROWS for table in tables):
            terminal.say("The rest is in fence.json.")
    if review.new_enclosures:
        margin = phrases.length(review.margin_m)
        terminal.say(
            f"\nPaste this into the site file. It stays {margin} clear of the zone, and is also in fence.toml.\n",
            "bold",
        )
        terminal.verbatim(site_file_block(review, review.new_enclosures).rstrip())
