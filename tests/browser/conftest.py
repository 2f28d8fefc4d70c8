"""The built book, served under a sub-path, and pages that fail a test when anything goes wrong."""

import re
import threading

import pytest

from qtheory.publishing.serving import open_server
from tests.browser import engines
from tests.browser.tabs import PATIENCE_S, WINDOW, PlaywrightTab, SeleniumTab

ELSEWHERE = re.compile(r"^(?!http://127\.0\.0\.1[:/]|file:|data:|blob:)")


@pytest.fixture(scope="session")
def site(built_book, tmp_path_factory):
    """The book's address. It is not at the root of its host, as on GitHub Pages."""
    host = tmp_path_factory.mktemp("host")
    (host / "course").symlink_to(built_book, target_is_directory=True)
    with open_server(host, port=0) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}/course/"
        server.shutdown()


@pytest.fixture(scope="session")
def page_with(built_book):
    """Finds the first page whose HTML holds some text."""

    def find(text):
        for file in sorted(built_book.glob("book/**/*.html")):
            if text in file.read_text("utf-8"):
                return file.relative_to(built_book).as_posix()
        pytest.fail(f"No page has {text}")

    return find


@pytest.fixture
def new_tab(browser):
    """Opens tabs, where a request to another host, or any error not expected, fails the test."""
    contexts, faults = [], []

    def refuse(route):
        faults.append(f"Asked another host for {route.request.url}")
        route.abort()

    def opened(*, failed_loads_expected=False, errors_expected=False, **options):
        context = browser.new_context(**options)
        contexts.append(context)
        context.set_default_timeout(1000 * PATIENCE_S)
        context.route(ELSEWHERE, refuse)
        tab = context.new_page()
        if not errors_expected:
            tab.on("pageerror", lambda error: faults.append(error.stack))
        if not (failed_loads_expected or errors_expected):
            tab.on("console", lambda said: said.type == "error" and faults.append(said))
        return tab

    yield opened
    found = list(map(str, faults))
    for context in contexts:
        context.close()
    assert found == []


@pytest.fixture(params=["chromium", "firefox", "webkit"])
def tab(request, tmp_path_factory):
    """A `Tab` with nothing stored or cached. The test runs once in each engine."""
    if request.param == "chromium":
        yield PlaywrightTab(
            request.getfixturevalue("new_tab")(viewport=WINDOW, failed_loads_expected=True)
        )
    else:
        with getattr(engines, request.param)(tmp_path_factory.mktemp("home")) as driver:
            yield SeleniumTab(driver)
