"""What the journey doesn't reach, in real Chromium."""

import pytest
from editor_kit import drag, enter, picture, pixel, press, save, step, verdict
from kit import NASTY, box, write_site
from playwright.sync_api import expect

pytestmark = pytest.mark.slow

YARD = {"name": "Yard", "offsets": box(-6, -6, 6, 8), "access": "none"}
TOWER = {"name": "Tower", "offsets": box(-10, 50, 10, 60), "height": 40}


def test_an_older_result_is_never_shown_as_current(tmp_path, edit):
    write_site(tmp_path, fences=[YARD])
    page, held = edit(), []
    assert verdict(page) == "compliant"
    word, power = page.locator("#verdict h2"), page.locator('#panel [name="power"]')
    page.click("#sides summary")
    page.click("#trying summary")
    power.fill("90")
    expect(word).to_have_text("Updating…")
    power.press("Escape")
    expect(word).to_have_text("Complies with the FCC's limits")

    # The answer for 90 W arrives only after the dish has been lowered.
    page.route("**/api/result*", lambda route: held.append((route, route.fetch())), times=1)
    power.fill("90")
    power.press("Enter")
    while not held:
        page.wait_for_timeout(20)
    expect(word).to_have_text("Updating…")
    page.get_by_role("slider", name="Elevation").fill("5")
    assert verdict(page) == "exceeds"
    with page.expect_response("**/api/result*"):
        held[0][0].fulfill(response=held[0][1])
    assert verdict(page) == "exceeds" and "elevation 5" in page.inner_text("#side")

    power.fill("lots")
    power.press("Enter")
    expect(word).to_have_text("No result")
    expect(page.locator("#sides .side")).to_be_hidden()
    expect(power).to_have_attribute("aria-invalid", "true")
    picture(page, "8-fault")
    page.process.terminate()
    expect(word).to_have_text("The editor has stopped")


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
    corners = save(page, path)["fence"][0]["offsets"]
    assert corners == [pytest.approx(corner, abs=0.15) for corner in ([9, -6], [6, 8], [-6, 8], [-9, 1])]
    press(page, "Delete")
    assert verdict(page) == "exceeds"
    page.click("#undo")
    assert verdict(page) == "compliant"


def test_a_slider_is_one_step_and_leaving_is_warned_of(tmp_path, edit):
    path = write_site(tmp_path, [{"power": "100 W"}], fences=[YARD])
    page, asked = edit(), []
    verdict(page)
    page.click("#trying summary")
    page.get_by_role("slider", name="Power").scroll_into_view_if_needed()
    track = page.get_by_role("slider", name="Power").bounding_box()
    drag(page, *[(track["x"] + share * track["width"], track["y"] + track["height"] / 2) for share in (0.35, 0.9)])
    verdict(page)
    power = page.locator('#panel [name="power"]')
    assert float(power.input_value()) > 250
    page.click("#undo")
    expect(power).to_have_value("100")
    page.click("#redo")
    expect(page.locator("#saved")).to_contain_text("Not saved")

    path.write_text(path.read_text() + "# theirs\n")
    expect(page.locator("#conflict")).to_be_visible()
    picture(page, "9-conflict")
    page.on("dialog", lambda dialog: (asked.append(dialog.type), dialog.accept()))
    page.reload()
    assert asked == ["beforeunload"]
    expect(power).not_to_have_value("100")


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
    assert page.inner_text("#station-name") == page.input_value('#panel [name="name"]') == name
    page.mouse.click(*pixel(page, 5, 35))
    expect(page.locator(".leaflet-popup b").first).to_have_text(name)
    expect(page.locator(".leaflet-popup .level").last).to_contain_text("× the public limit")
    picture(page, "10-level")
    step(page, "station")
    page.get_by_label("Which antenna").select_option(index=1)
    expect(page.locator("#station")).to_contain_text("Edit it in list.csv")
    assert page.locator('[data-slot^="antenna"] input').count() == 0
    page.get_by_label("Which antenna").select_option(index=0)
    page.locator('#panel [name="power"]').fill(name)
    page.keyboard.press("Enter")
    expect(page.locator("#faults")).to_contain_text("<img src=x")
    assert page.locator('img[src="x"]').count() == 0


def test_a_half_typed_value_never_lands_in_another_antenna(tmp_path, edit):
    antennas = [{"offset": [9 * n, 0], "power": 10 + n} for n in range(3)]
    write_site(tmp_path, antennas)
    page = edit()
    verdict(page)
    step(page, "station")
    page.get_by_label("Which antenna").select_option(index=1)
    expect(page.locator("#side-of")).to_contain_text("ES-2")
    page.locator('#panel [name="power"]').fill("3 W")
    path = write_site(tmp_path, antennas[1:])
    expect(page.locator("#notice")).to_contain_text("your value is not taken")
    before = path.read_bytes()
    page.click("#save")
    verdict(page)
    assert path.read_bytes() == before
    page.dblclick("#station .delete")
    expect(page.locator("#notice")).to_contain_text("is deleted")
    verdict(page)
    expect(page.locator("#station .picker option")).to_have_count(1)


def test_a_site_with_no_antenna_can_be_given_one(tmp_path, edit):
    write_site(tmp_path, [])
    page = edit()
    expect(page.locator("#faults")).to_contain_text("no antenna")
    press(page, "+ Antenna")
    page.mouse.click(*pixel(page, 0, 0))
    expect(page.locator('#panel [name="diameter"]')).to_have_attribute("aria-invalid", "true")


def test_accepting_answers_for_one_subject_and_is_confirmed_after_a_change(tmp_path, edit):
    closed = {"height": 40, "access": "none", "roof_access": "none"}
    silos = [
        {"name": name, "offsets": box(x - 3, 30, x + 3, 35)} | closed for name, x in (("Silo 1.A", 0), ("Silo-1.A", 9))
    ]
    antennas = [{"mount_height": 6}, {"mount_height": 6, "offset": [9, 0]}]
    path = write_site(tmp_path, antennas, silos)
    page = edit()
    for left, word in ((1, "unverified"), (0, "compliant")):
        press(page, "Accept, with a reason")
        page.get_by_label("Your reason").fill("It is clad in absorber.")
        press(page, "Accept")
        expect(page.get_by_role("button", name="Withdraw")).to_have_count(2 - left)
        assert verdict(page) == word
    step(page, "station")
    assert enter(page, "power", "120") == "compliant"
    expect(page.locator("#tab-findings")).to_contain_text("1 open")
    step(page, "findings")
    expect(page.locator("#cards .caution")).to_have_text("This finding has changed since you accepted it.")
    picture(page, "9-accepted")
    press(page, "It still holds")
    expect(page.locator("#tab-findings")).to_contain_text("done")
    press(page, "Withdraw")
    assert verdict(page) == "unverified"
    assert save(page, path)["site"]["accept"] == {"reflection: Silo-1.A": "It is clad in absorber."}


def test_undo_takes_back_a_corner_while_drawing(tmp_path, edit):
    path = write_site(tmp_path, site={"units": "m"})
    page = edit()
    verdict(page)
    step(page, "station")
    for watts in ("90", "80"):
        enter(page, "power", watts)
    page.click("#undo")
    verdict(page)
    press(page, "+ Fence")
    for corner in ((-3, -3), (3, -3), (3, 3), (0, 2), (-2, 1)):
        page.mouse.click(*pixel(page, *corner))
    for keys in ("Control+z", "Control+z", "Control+z", "Control+y"):
        page.keyboard.press(keys)
    page.mouse.click(*pixel(page, -3, 3))
    press(page, "Finish")
    verdict(page)
    written = save(page, path)
    assert written["antenna"][0]["power"] == "90 W"
    assert written["fence"][0]["offsets"] == [pytest.approx(corner, abs=0.1) for corner in box(-3, -3, 3, 3)]


def test_the_ruler_gives_a_length_and_a_bearing(tmp_path, edit):
    write_site(tmp_path, site={"units": "m"})
    page = edit()
    verdict(page)
    press(page, "Ruler")
    for point in ((-2, 0), (1, 4)):
        page.mouse.click(*pixel(page, *point))
    expect(page.locator("#tip")).to_contain_text("5.0 m, on a true bearing of 37°")
    picture(page, "ruler")
    press(page, "Done")
    expect(page.locator("#saved")).to_contain_text("Saved")


def test_a_slip_is_named_and_its_unit_is_corrected_beside_it(tmp_path, edit):
    path = write_site(tmp_path, [{"gain": None, "mount_height": 16}], [TOWER])
    page = edit()
    assert verdict(page) == "exceeds"
    step(page, "station")
    expect(page.locator('#panel [name="gain"]')).to_have_attribute("placeholder", "50.1, assumed")
    assert enter(page, "diameter", "8") == "compliant"
    expect(page.locator('[data-key="diameter"] small')).to_have_text("= 26.2 ft")
    toast = page.locator("#improvements")
    expect(toast).to_contain_text('Diameter of "ES-1" went from 2.4 m to 8 m (26.2 ft).')
    picture(page, "slip")
    toast.get_by_role("button", name="Undo").click()
    assert verdict(page) == "exceeds"
    expect(toast).to_be_empty()
    page.fill('#panel [name="diameter"]', "8")
    page.keyboard.press("Alt+ArrowDown")
    page.keyboard.press("ArrowDown")
    assert verdict(page) == "exceeds" and save(page, path)["antenna"][0]["diameter"] == "8 ft"


def test_another_way_of_pointing_replaces_the_first_once_it_is_entered(tmp_path, edit):
    path = write_site(tmp_path, fences=[YARD])
    page = edit()
    verdict(page)
    pointing = page.locator('#station [data-slot="antenna pointing"]')
    expect(pointing.locator(".field:visible > label")).to_have_text(["True azimuth", "Elevation"])
    pointing.get_by_label("Arc", exact=True).check()
    expect(pointing.locator(".field:visible > label")).to_have_text(["Satellite arc", "Minimum elevation"])
    expect(pointing.get_by_text("The earlier pointing counts")).to_be_visible()
    enter(page, "arc", "125W to 72W")
    assert save(page, path)["antenna"][0].keys() & {"arc", "azimuth", "elevation"} == {"arc"}
