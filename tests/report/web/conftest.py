"""Pages open in real Chromium, with every address but the test's own server blocked."""

import pytest


@pytest.fixture
def visit(browser):
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    errors = []

    def open_page(path, allowed="file:", online=True):
        context.set_offline(not online)
        page = context.new_page()
        page.blocked = []

        def gate(route):
            if route.request.url.startswith(("file:", allowed)):
                return route.continue_()
            page.blocked.append(route.request.url)
            return route.abort()

        page.route("**/*", gate)
        page.on("pageerror", lambda error: errors.append(error))
        page.on("dialog", lambda dialog: errors.append(dialog.message))
        page.goto(path.as_uri())
        return page

    yield open_page
    context.close()
    assert errors == []
