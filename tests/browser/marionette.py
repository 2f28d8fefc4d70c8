"""Selenium's commands, sent straight to Firefox, as Debian 12 has no geckodriver to relay them.

Mozilla's own client, marionette-driver, would hold back our pins of psutil and IPython.
"""

import json
import socket
from itertools import count

from selenium.common import WebDriverException
from selenium.webdriver.remote.command import Command

_NAMES = {
    Command.NEW_SESSION: "NewSession",
    Command.SET_WINDOW_RECT: "SetWindowRect",
    Command.SET_TIMEOUTS: "SetTimeouts",
    Command.GET: "Navigate",
    Command.W3C_EXECUTE_SCRIPT: "ExecuteScript",
    Command.FIND_ELEMENT: "FindElement",
    Command.CLICK_ELEMENT: "ElementClick",
    Command.W3C_ACTIONS: "PerformActions",
    Command.SCREENSHOT: "TakeScreenshot",
}
_EXTRAS = {Command.SCREENSHOT: {"full": False}}


class Marionette:
    """A command executor for Selenium. Each message is its length in bytes, a colon and JSON."""

    def __init__(self, port, *, timeout):
        with socket.create_connection(("127.0.0.1", port), timeout) as connection:
            self._stream = connection.makefile("rwb")
        self._ids = count()
        self._receive()  # Firefox's greeting.

    def execute(self, command, parameters):
        parameters = {**parameters, **_EXTRAS.get(command, {})}
        parameters.pop("sessionId", None)  # The connection is the session.
        message = json.dumps([0, next(self._ids), f"WebDriver:{_NAMES[command]}", parameters])
        self._stream.write(f"{len(message)}:{message}".encode("ascii"))
        self._stream.flush()
        _, _, error, result = self._receive()
        if error:
            raise WebDriverException(f"{error['error']}: {error['message']}")
        return result if "value" in result else {"value": result}

    def close(self):
        self._stream.close()

    def _receive(self):
        length = b""
        while (byte := self._stream.read(1)) != b":":
            if not byte:
                raise WebDriverException("Firefox has gone.")
            length += byte
        return json.loads(self._stream.read(int(length)))
