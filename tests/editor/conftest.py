import os
from contextlib import ExitStack

import pytest
from editor_kit import running
from playwright.sync_api import expect


@pytest.fixture
def edit(browser, tmp_path):
    """Opens the real command's page, at the size in WINDOW. Any request that leaves its server fails the test."""
    width, height = map(int, os.environ.get("WINDOW", "1366x768").split("x"))
    context, errors = browser.new_context(viewport={"width": width, "height": height}), []
    context.set_default_timeout(60_000)
    expect.set_options(timeout=60_000)

    def open_page(*arguments):
        process, page = stack.enter_context(running(tmp_path, *arguments)), context.new_page()
        own = process.address.partition("?")[0]
        page.route(lambda url: not url.startswith(own), lambda route: (errors.append(route.request.url), route.abort()))
        page.on("pageerror", lambda error: errors.append(error))
        page.process = process
        page.goto(process.address)
        processes.append(process)
        return page

    with ExitStack() as stack:
        processes = []
        yield open_page
        context.close()
    assert errors == [] and not any("Traceback" in process.said for process in processes), processes[0].said
