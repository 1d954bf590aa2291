"""What the journey doesn't reach, in real Chromium."""

import tomllib

import pytest
from editor_kit import drag, picture, pixel, verdict
from kit import NASTY, box, write_site
from playwright.sync_api import expect

pytestmark = pytest.mark.slow

YARD = {"name": "Yard", "offsets": box(-6, -6, 6, 8), "access": "none"}


def test_an_older_result_is_never_shown_as_current(tmp_path, edit):
    write_site(tmp_path, fences=[YARD])
    page, held = edit(), []
    assert verdict(page) == "COMPLIANT"
    word, power = page.locator("#verdict .word"), page.locator('#panel [name="power"]')
    power.fill("90")
    expect(word).to_have_text("UPDATING")
    power.press("Escape")
    expect(word).to_have_text("COMPLIANT")

    # The answer for 90 W arrives only after the dish has been lowered.
    page.route("**/api/result*", lambda route: held.append((route, route.fetch())), times=1)
    power.fill("90")
    power.press("Enter")
    while not held:
        page.wait_for_timeout(20)
    expect(word).to_have_text("UPDATING")
    page.get_by_role("slider", name="Elevation").fill("5")
    assert verdict(page) == "EXCEEDS"
    with page.expect_response("**/api/result*"):
        held[0][0].fulfill(response=held[0][1])
    assert verdict(page) == "EXCEEDS" and "elevation 5" in page.inner_text("#side")

    power.fill("lots")
    power.press("Enter")
    expect(word).to_have_text("NO RESULT")
    expect(page.locator("#findings")).to_be_hidden()
    expect(power).to_have_attribute("aria-invalid", "true")
    picture(page, "8-fault")
    page.process.terminate()
    expect(word).to_have_text("STOPPED")


def test_an_outline_is_reshaped_and_deleted_with_the_mouse(tmp_path, edit):
    path = write_site(tmp_path, fences=[YARD], site={"units": "m"})
    page = edit()
    verdict(page)
    page.evaluate("map.setZoom(map.getZoom() - 0.5, { animate: false }); 0")
    page.mouse.click(*pixel(page, -6, -3))
    expect(page.locator(".tag.length")).to_have_text(["12.0 m", "14.0 m", "12.0 m", "14.0 m"])
    drag(page, pixel(page, 6, -6), pixel(page, 9, -6))
    verdict(page)
    drag(page, pixel(page, -6, 1), pixel(page, -9, 1))
    expect(page.locator(".grip.corner")).to_have_count(5)
    page.mouse.click(*pixel(page, -6, -6), button="right")
    expect(page.locator(".grip.corner")).to_have_count(4)
    page.click("#save")
    expect(page.locator("#saved")).to_contain_text(": saved")
    corners = tomllib.loads(path.read_text())["fence"][0]["offsets"]
    assert corners == [pytest.approx(corner, abs=0.15) for corner in ([9, -6], [6, 8], [-6, 8], [-9, 1])]
    page.click("#delete")
    assert verdict(page) == "EXCEEDS"
    page.click("#undo")
    assert verdict(page) == "COMPLIANT"


def test_a_slider_is_one_step_and_leaving_is_warned_of(tmp_path, edit):
    path = write_site(tmp_path, [{"power": "100 W"}], fences=[YARD])
    page, asked = edit(), []
    verdict(page)
    track = page.get_by_role("slider", name="Power").bounding_box()
    drag(page, *[(track["x"] + share * track["width"], track["y"] + track["height"] / 2) for share in (0.35, 0.9)])
    verdict(page)
    power = page.locator('#panel [name="power"]')
    assert float(power.input_value().removesuffix(" W")) > 250
    page.click("#undo")
    expect(power).to_have_value("100 W")
    page.click("#redo")
    expect(page.locator("#saved")).to_contain_text("not saved")

    path.write_text(path.read_text() + "# theirs\n")
    expect(page.locator("#conflict")).to_be_visible()
    picture(page, "9-conflict")
    page.on("dialog", lambda dialog: (asked.append(dialog.type), dialog.accept()))
    page.reload()
    assert asked == ["beforeunload"]
    expect(power).not_to_have_value("100 W")


def test_users_text_stays_text(tmp_path, edit):
    name = f"<img src=x onerror=alert(1)>{NASTY}"
    tower = {"name": name, "offsets": box(-10, 30, 10, 40), "height": 30}
    (tmp_path / "list.csv").write_text(
        f"name,diameter,frequency,power,gain,mount_height,satellite\n{name}2,1,14,1,41,9,99W"
    )
    write_site(
        tmp_path,
        [{"name": name, "offset": [3, 0]}],
        [tower],
        [YARD | {"name": name}],
        {"name": name},
        inventory={"file": "list.csv"},
    )
    page = edit()
    verdict(page)
    assert page.inner_text("#verdict h1") == page.input_value('#panel [name="name"]') == name
    page.mouse.click(*pixel(page, 5, 35))
    expect(page.locator(".leaflet-popup b").first).to_have_text(name)
    expect(page.locator(".leaflet-popup .level").last).to_contain_text("× the public limit")
    picture(page, "10-level")
    page.select_option("#picker select", index=1)
    expect(page.locator("#forms")).to_contain_text("Edit it there")
    assert page.locator("#forms input").count() == 0
    page.get_by_label("Which one").select_option(index=0)
    page.locator('#panel [name="power"]').fill(name)
    page.keyboard.press("Enter")
    expect(page.locator("#faults")).to_contain_text("<img src=x")
    assert page.locator('img[src="x"]').count() == 0


def test_a_half_typed_value_never_lands_in_another_antenna(tmp_path, edit):
    antennas = [{"offset": [9 * n, 0], "power": 10 + n} for n in range(3)]
    write_site(tmp_path, antennas)
    page = edit()
    verdict(page)
    page.select_option("#picker select", index=1)
    expect(page.locator("#side")).to_contain_text("ES-2")
    page.locator('#panel [name="power"]').fill("3 W")
    path = write_site(tmp_path, antennas[1:])
    expect(page.locator("#notice")).to_contain_text("your value is not taken")
    before = path.read_bytes()
    page.click("#save")
    verdict(page)
    assert path.read_bytes() == before
    page.dblclick("#delete")
    expect(page.locator("#notice")).to_contain_text("is deleted")
    verdict(page)
    expect(page.locator("#picker option")).to_have_count(1)


def test_a_site_with_no_antenna_can_be_given_one(tmp_path, edit):
    write_site(tmp_path, [])
    page = edit()
    expect(page.locator("#faults")).to_contain_text("no antenna")
    page.get_by_role("button", name="Add an antenna", exact=True).click()
    page.mouse.click(*pixel(page, 0, 0))
    expect(page.locator('#panel [name="diameter"]')).to_have_attribute("aria-invalid", "true")


def test_accepting_answers_for_one_subject(tmp_path, edit):
    sheds = [{"name": name, "offsets": box(-3, y, 3, y + 5)} for name, y in (("Shed 1.A", 20), ("Shed-1.A", 30))]
    path = write_site(tmp_path, buildings=sheds, fences=[YARD])
    page = edit()
    for left, word in ((1, "UNVERIFIED"), (0, "COMPLIANT")):
        page.get_by_role("button", name="Accept, with a reason").first.click()
        page.get_by_label("Your reason").fill("One story.")
        page.get_by_role("button", name="Accept", exact=True).click()
        expect(page.get_by_role("button", name="Withdraw")).to_have_count(2 - left)
        assert verdict(page) == word
    picture(page, "9-accepted")
    page.get_by_role("button", name="Withdraw").first.click()
    expect(page.locator("#verdict .word")).to_have_text("UNVERIFIED")
    with page.expect_response("**/api/save*"):
        page.keyboard.press("Control+s")
    assert tomllib.loads(path.read_text())["site"]["accept"] == {"unknown-height: Shed-1.A": "One story."}
