"""Fixtures that several folders of tests share: the built book and a browser."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from filelock import FileLock
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, database=None, deadline=None, max_examples=50)
settings.load_profile("seeded")

BROWSER_NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Mark tests by the fixtures they use, so that `-m "not book"` never starts a build."""
    for item in items:
        for fixture, marker in (("built_book", "book"), ("browser", "browser"), ("tab", "browser")):
            if fixture in getattr(item, "fixturenames", ()):
                item.add_marker(marker)


@pytest.fixture(scope="session")
def built_book(request, tmp_path_factory):
    """The folder of the book's web pages: QTHEORY_BUILT_BOOK, or else _build/html made current."""
    if given := os.environ.get("QTHEORY_BUILT_BOOK"):
        html = Path(given).resolve()
        if not (html / "index.html").is_file():
            pytest.fail(f"QTHEORY_BUILT_BOOK must name a build's html folder, not {html}")
        return html

    # The workers of one xdist run have sibling folders. The first builds; the rest read its log.
    shared = tmp_path_factory.getbasetemp()
    if hasattr(request.config, "workerinput"):
        shared = shared.parent
    out = request.config.rootpath / "_build"
    failure = shared / "build-failure.txt"
    with FileLock(shared / "build.lock"):
        if not failure.exists():
            command = [sys.executable, "-m", "qtheory.cli", "book", "build", "--out", out]
            build = subprocess.run(command, capture_output=True)
            failure.write_bytes(build.stdout + build.stderr if build.returncode else b"")
    if log := failure.read_text("utf-8", errors="replace"):
        pytest.fail(log, pytrace=False)
    return out / "html"


@pytest.fixture(scope="session")
def browser():
    """Headless Chromium, as a Playwright browser."""
    from playwright.sync_api import sync_playwright

    from tests.browser.engines import installed

    advice = "No browser: install Chromium, or run `python -m playwright install chromium`."
    with sync_playwright() as playwright:
        executable = installed(*BROWSER_NAMES, playwright.chromium.executable_path, advice=advice)
        chromium = playwright.chromium.launch(executable_path=executable)
        yield chromium
        chromium.close()
