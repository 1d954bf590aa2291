from kit import NASTY, run, write_site


def test_the_fleets_index_links_to_each_site(tmp_path, visit):
    write_site(tmp_path, site={"name": NASTY}, file="a b#.toml")
    write_site(tmp_path, [{"mount_height": 9}], site={"latitude": 41}, file="clear.toml")
    run("batch", tmp_path, "--out", tmp_path / "out", "--jobs", 1, "--basemap", "none")
    page = visit(tmp_path / "out/index.html")
    assert len(set(page.locator("#map a.number").evaluate_all("all => all.map(a => a.style.background)"))) == 2
    page.locator("#map a.number", has_text="!").click()
    page.wait_for_selector("#verdict")
    assert page.title() == NASTY
