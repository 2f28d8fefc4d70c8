"""Start the system's Firefox and WebKitGTK, with no way to reach another host."""

import json
import os
import shutil
import socket
import subprocess
import time
from contextlib import ExitStack, closing, contextmanager, suppress

import psutil
import pytest
from selenium import webdriver
from selenium.webdriver.common.options import ArgOptions
from selenium.webdriver.common.proxy import Proxy
from selenium.webdriver.remote.client_config import ClientConfig
from selenium.webdriver.remote.remote_connection import RemoteConnection

from tests.browser.marionette import Marionette
from tests.browser.tabs import PATIENCE_S, WINDOW

_WEBKIT_STARTS = 4


def installed(*names, advice):
    """The path of the first of these programs. Without any, the test is skipped, or fails in CI."""
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(advice)
    return path


@contextmanager
def firefox(home):
    """Headless Firefox, as a Selenium driver. It keeps its files in the folder ``home``."""
    program = installed("firefox-esr", "firefox", advice="No Firefox: install firefox-esr.")
    with ExitStack() as stack:
        preferences = _firefox_preferences(proxy_port=stack.enter_context(_refusing_port()))
        lines = (f'user_pref("{name}", {json.dumps(to)});' for name, to in preferences.items())
        (home / "user.js").write_text("\n".join(lines))
        process = subprocess.Popen(
            [program, "--headless", "--marionette", "--no-remote", "--profile", home],
            env={
                **_environment(home),
                "MOZ_CRASHREPORTER_DISABLE": "1",
                "MOZ_REMOTE_SETTINGS_DEVTOOLS": "1",  # Or services.settings.server is ignored.
            },
        )
        stack.callback(_end, process)

        port_file, deadline = home / "MarionetteActivePort", time.monotonic() + PATIENCE_S
        while not (port := port_file.exists() and port_file.read_text()):
            if process.poll() is not None or time.monotonic() > deadline:
                pytest.fail("Firefox did not start.")
            time.sleep(0.1)
        connection = stack.enter_context(closing(Marionette(int(port), timeout=2 * PATIENCE_S)))
        yield _session(connection, ArgOptions())


def _firefox_preferences(*, proxy_port):
    return {
        "marionette.port": 0,  # Any that is free.
        # Marionette switches off updates and telemetry. Whatever is left meets a dead proxy.
        "network.proxy.type": 1,
        "network.proxy.http": "127.0.0.1",
        "network.proxy.http_port": proxy_port,
        "network.proxy.ssl": "127.0.0.1",
        "network.proxy.ssl_port": proxy_port,
        "network.proxy.allow_bypass": False,
        "network.proxy.failover_direct": False,
        "network.dns.disabled": True,
        "network.trr.mode": 5,  # No DNS over HTTPS.
        "network.captive-portal-service.enabled": False,
        "network.connectivity-service.enabled": False,
        "services.settings.server": "data:,#remote-settings-dummy/v1",
        "dom.push.connection.enabled": False,
        "security.fileuri.strict_origin_policy": True,  # As readers have it; Marionette would not.
        "focusmanager.testmode": True,  # A headless window would never have the focus.
    }


@contextmanager
def webkit(home):
    """WebKitGTK, as a Selenium driver. It keeps its files in the folder ``home``."""
    advice = "No WebKit: install webkit2gtk-driver and xvfb."
    program, xvfb = (installed(name, advice=advice) for name in ("WebKitWebDriver", "Xvfb"))
    for _ in range(_WEBKIT_STARTS):
        with ExitStack() as stack:
            environment = {**_environment(home), "DISPLAY": stack.enter_context(_display(xvfb))}
            if driver := _start_webkit(program, environment, stack):
                yield driver
                return
    pytest.fail("WebKit did not start.")


def _start_webkit(program, environment, stack):
    """None if the browser died as it started, which its driver never notices by itself."""
    service = webdriver.WebKitGTKService(program, env=environment)
    service.start()
    stack.callback(lambda: _end(service.process))  # A service that is dropped stops itself.

    proxy = f"127.0.0.1:{stack.enter_context(_refusing_port())}"
    options = webdriver.WebKitGTKOptions()
    options.proxy = Proxy({"httpProxy": proxy, "sslProxy": proxy, "noProxy": ["127.0.0.1"]})
    config = ClientConfig(f"http://127.0.0.1:{service.port}", timeout=PATIENCE_S / 3)
    connection = stack.enter_context(closing(RemoteConnection(client_config=config)))
    try:
        driver = _session(connection, options)
    except Exception as error:  # Selenium passes on its HTTP client's own errors.
        print(f"WebKit did not start: {error}")
        return None
    config.timeout = 2 * PATIENCE_S
    return driver


def _environment(home):
    return {
        "PATH": os.environ["PATH"],
        "HOME": str(home),
        "TMPDIR": str(home),
        "LANG": "C.UTF-8",
        # Or GTK may start a message bus, which would outlive the browser.
        "DBUS_SESSION_BUS_ADDRESS": "disabled:",
        "NO_AT_BRIDGE": "1",
    }


def _session(connection, options):
    driver = webdriver.Remote(connection, options=options)
    driver.set_script_timeout(PATIENCE_S)
    driver.set_window_size(**WINDOW)
    return driver


@contextmanager
def _display(xvfb):
    """The name of a new X display, which WebKitGTK needs. The server picks a free one itself."""
    screen = "{width}x{height}x24".format(**WINDOW)
    command = [xvfb, "-displayfd", "1", "-nolisten", "tcp", "-noreset", "-screen", "0", screen]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            number = server.stdout.readline().strip()
            assert number, "Xvfb did not start"
            yield f":{number}"
        finally:
            server.terminate()


@contextmanager
def _refusing_port():
    """A port that is held but not listened on."""
    with socket.socket() as held:
        held.bind(("127.0.0.1", 0))
        yield held.getsockname()[1]


def _end(parent):
    """End a process and all that it started, even if a page has hung."""
    family = []
    with suppress(psutil.NoSuchProcess):
        family = psutil.Process(parent.pid).children(recursive=True)
    parent.kill()
    for process in family:
        with suppress(psutil.NoSuchProcess):
            process.kill()
    parent.wait()
