import itertools
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from kit import box, write_site

from radhaz_geo import load_site
from radhaz_geo.basics.cancelling import Cancelled, cancel_when
from radhaz_geo.review.verdict.assessment import assess_site

TOWER = {"offsets": box(-10, 50, 10, 60), "height": 30}


def after(checks):
    asked = itertools.count()
    return lambda: next(asked) >= checks


def test_another_thread_stops_an_assessment_and_no_other(tmp_path):
    site = load_site(write_site(tmp_path, buildings=[TOWER]))
    started, overtaken = threading.Event(), threading.Event()

    def is_unwanted():
        started.set()
        return overtaken.wait(60)

    def work():
        with cancel_when(is_unwanted):
            return assess_site(site)

    with ThreadPoolExecutor(1) as pool:
        dropped = pool.submit(work)
        assert started.wait(60)
        overtaken.set()
        assert assess_site(site).verdict == "exceeds"
        assert isinstance(dropped.exception(), Cancelled)


@pytest.mark.parametrize("part", ["volumes", "airspace", "side_views"])
def test_cancelled_work_can_be_done_again(tmp_path, part):
    # A power of its own, since volumes that were finished are kept.
    assessment = assess_site(load_site(write_site(tmp_path, [{"power": 123.4 + len(part)}])))
    assert part == "volumes" or assessment.volumes
    with pytest.raises(Cancelled), cancel_when(after(2)):
        getattr(assessment, part)
    assert assessment.airspace[0].shape.area > 100 and assessment.side_views[0][0].contours
