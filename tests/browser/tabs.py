"""One way to use a page in any engine. Playwright drives Chromium, and Selenium the others."""

import time
from abc import ABC, abstractmethod

import pytest
from selenium.webdriver import ActionChains, Keys
from selenium.webdriver.common.by import By

PATIENCE_S = 120  # Other tests may be keeping every core busy.
WINDOW = {"width": 1280, "height": 900}


class Tab(ABC):
    """A page, with real clicks and keys. Selectors are plain CSS, and mean their first match."""

    @abstractmethod
    def goto(self, address): ...

    @abstractmethod
    def evaluate(self, function, *arguments):
        """What a JavaScript function, given as text, returns or promises."""

    @abstractmethod
    def screenshot(self, path): ...

    @abstractmethod
    def _click(self, selector): ...

    @abstractmethod
    def press(self, key):
        """Press a key such as "ArrowRight" or "Shift+Enter", wherever the focus is."""

    @abstractmethod
    def type(self, text): ...

    def expect(self, read, expected=True, *, what="The page"):
        """Wait until ``read()`` gives what is expected."""
        deadline = time.monotonic() + PATIENCE_S
        while (found := read()) != expected:
            if time.monotonic() > deadline:
                pytest.fail(f"{what} gave {found}, not {expected}. Notices: {self.notices()}")
            time.sleep(0.1)

    def wait_for(self, selector):
        is_there = "selector => document.querySelector(selector) !== null"
        self.expect(lambda: self.evaluate(is_there, selector), what=selector)

    def notices(self):
        """What the page says about parts that are not working."""
        return list(filter(None, self.texts(".qt-trouble")))

    def texts(self, selector):
        """The text of every match."""
        return self.evaluate(
            "selector => [...document.querySelectorAll(selector)].map(each => each.textContent)",
            selector,
        )

    def on(self, selector, function):
        """What a JavaScript function makes of an element."""
        self.wait_for(selector)
        return self.evaluate(f"match => ({function})(document.querySelector(match))", selector)

    def scroll_to(self, selector):
        self.on(selector, "it => it.scrollIntoView({behavior: 'instant', block: 'center'})")

    def focus(self, selector):
        self.scroll_to(selector)
        self.on(selector, "it => it.focus()")

    def click(self, selector):
        # Typesetting moves things about, and the click would land beside its target.
        self.evaluate(
            "async () => { await globalThis.MathJax?.startup.promise; await document.fonts.ready; }"
        )
        self.scroll_to(selector)
        self._click(selector)

    def fill(self, selector, text):
        """Type over what a box holds."""
        self.focus(selector)
        self.on(selector, "box => box.select()")
        self.type(text)


class PlaywrightTab(Tab):
    def __init__(self, page):
        self._page = page

    def goto(self, address):
        self._page.goto(address)

    def evaluate(self, function, *arguments):
        return self._page.evaluate(f"all => ({function})(...all)", list(arguments))

    def screenshot(self, path):
        self._page.screenshot(path=path)

    def _click(self, selector):
        self._page.locator(selector).first.click()

    def press(self, key):
        self._page.keyboard.press(key)

    def type(self, text):
        self._page.keyboard.type(text)


class SeleniumTab(Tab):
    def __init__(self, driver):
        self._driver = driver

    def goto(self, address):
        self._driver.get(address)  # WebKit's driver comes back before the modules have run.
        self.expect(lambda: self.evaluate("() => document.readyState"), "complete")

    def evaluate(self, function, *arguments):
        return self._driver.execute_script(f"return ({function})(...arguments)", *arguments)

    def screenshot(self, path):
        self._driver.save_screenshot(path)

    def _click(self, selector):
        self._driver.find_element(By.CSS_SELECTOR, selector).click()

    def press(self, key):
        names = key.replace("Arrow", "Arrow_").split("+")
        *held, last = (getattr(Keys, name.upper(), name) for name in names)
        actions = ActionChains(self._driver)
        for each in held:
            actions.key_down(each)
        actions.send_keys(last)
        for each in held:
            actions.key_up(each)
        actions.perform()

    def type(self, text):
        ActionChains(self._driver).send_keys(text).perform()
