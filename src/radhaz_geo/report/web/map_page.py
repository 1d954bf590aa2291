"""map.html."""

import json
from typing import TYPE_CHECKING, Any

from radhaz_geo._version import __version__
from radhaz_geo.basics import phrases
from radhaz_geo.report.data.features import drawn_buildings
from radhaz_geo.report.figures import scene, style
from radhaz_geo.report.tables.study import radio_in_words
from radhaz_geo.report.tables.table import Table
from radhaz_geo.report.web import cards, layers
from radhaz_geo.report.web.basemap import Basemap
from radhaz_geo.report.web.page import render_page, template_text
from radhaz_geo.report.web.solid import assets
from radhaz_geo.report.web.solid.scene import scene as solid_scene
from radhaz_geo.review.verdict.assessment import Assessment

if TYPE_CHECKING:
    from radhaz_geo.review.fencing.review import FenceReview

_MOST_TABLES = 12


def map_page(assessment: Assessment, basemap: Basemap, review: "FenceReview | None" = None) -> bytes:
    site, frame = assessment.site, assessment.site.frame
    assert frame is not None
    buildings = [
        (site.buildings[index], scene.assessed_building_item(assessment, index))
        for index in drawn_buildings(assessment)
    ]
    findings = assessment.findings[: layers.MOST_FINDINGS]
    data = layers.results(assessment, {item.key for _, item in buildings}, review) | {
        "tiles": basemap.layers([frame.lat_lon(0, 0)]),
        "pictures": layers.pictures(frame, site),
        "buildings": layers.building_groups(frame, buildings),
    }
    return render_page(
        "map",
        site.name,
        data,
        f"{site.fingerprint} {basemap.mark}",
        assessment=assessment,
        site=site,
        position=phrases.position(*frame.lat_lon(0, 0)),
        verdict=cards.verdict_html(assessment),
        cards=cards.cards_html(findings, lambda finding: finding.detail),
        unlisted=len(assessment.findings) - len(findings),
        hatches=style.HATCH_DEFS,
        legend=[(data["symbols"][key], text) for key, text in data["legend"]],
        antennas=[(a.label, f"{radio_in_words(a.transmitter)}; {a.pointing.describe()}") for a in site.antennas],
        sides=[
            (layers.side_name(side), layers.side_figures(side)) for sides in assessment.side_views for side in sides
        ],
        undrawn=len(site.buildings) - len(buildings),
        method=site.basis_in_words,
        version=__version__,
        view3d=_view3d(assessment, review),
        **(_review_panel(review) if review else {}),
    )


def _view3d(assessment: Assessment, review: "FenceReview | None") -> dict[str, str]:
    proposed = [run for enclosure in review.new_enclosures for run in enclosure.new_runs] if review else []
    data = solid_scene(assessment, proposed)
    del data["findings"][layers.MOST_FINDINGS :]
    return {
        "scene": json.dumps(data, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c"),
        "script": assets.script(),
        "style": assets.style() + template_text("view3d/switch.css"),
    }


def _review_panel(review: "FenceReview") -> dict[str, Any]:
    from radhaz_geo.report.data.fence_files import site_file_block
    from radhaz_geo.report.figures.charts import mask_chart
    from radhaz_geo.report.tables import fencing, remedies
    from radhaz_geo.report.tables.margins import margin_table
    from radhaz_geo.review.fencing.review import BUILDING_HEIGHTS_M

    margins = [margin_table(review, review.margins)] if review.margins else []
    tables: list[tuple[Table, str]] = [
        (table, "") for table in (*margins, *remedies.remedy_tables(review), fencing.sign_table(review))
    ]
    tables += [(fencing.setting_out(review, enclosure), "") for enclosure in review.new_enclosures[:_MOST_TABLES]]
    tables += [
        (remedies.mask_table(review, cure), mask_chart(cure.elevation_mask, cure.no_transmit or (), 230, False))
        for cure in remedies.masked(review)
    ]
    tables += [(table, "") for table in fencing.share_tables(review)[:_MOST_TABLES]]
    unit_m, unit = phrases.scale_units()[0]
    return {
        "fence_lines": [
            *(check.in_words for check in review.checks),
            *(
                fencing.enclosure_in_words(review.assessment.site, enclosure)
                for enclosure in review.new_enclosures[:_MOST_TABLES]
            ),
            *review.advice(layers.MOST_FINDINGS),
            *filter(None, [review.other_method]),
        ],
        "tables": [(table, chart) for table, chart in tables if table.rows or table.header[0] == "Antenna"],
        "block": site_file_block(review, review.new_enclosures),
        "ramp": list(
            zip(style.HEIGHT_RAMP, (f"{height_m / unit_m:.0f}" for height_m in (0, *BUILDING_HEIGHTS_M)), strict=False)
        ),
        "ramp_unit": unit,
    }
