"""Use a page that is opened from a file, by keyboard, in any engine."""

from qtheory.publishing.site.npm import node_modules

HOSTILE = (
    "</script></textarea><script>document.title = 'ran'</script>"
    "<img src=missing.png onerror=\"document.title = 'ran'\"> ![x](missing.png) [x](missing.html)"
)
REFUSE_STORAGE = """() => {
    Storage.prototype.setItem = () => { throw new DOMException("Full", "QuotaExceededError"); };
}"""


def visit(tab, path, html):
    path.write_text(html, "utf-8")
    tab.goto("about:blank")
    tab.goto(path.as_uri())
    tab.wait_for("#not-running[hidden]")


def push(tab, button):
    tab.focus(button)
    tab.press("Enter")


def text_of(tab, selector):
    return tab.on(selector, "it => it.textContent")


def value_of(tab, selector):
    return tab.on(selector, "it => it.value")


def is_shown(tab, selector):
    return tab.on(selector, "it => it.getClientRects().length > 0")


def saved(tab):
    """Press Save, and give the file's bytes, or None. Only Playwright can follow a download."""
    tab.evaluate(
        """() => {
            window.offered = null;
            URL.createObjectURL = blob => { window.offered = blob; return "#"; };
            HTMLAnchorElement.prototype.click = () => {};
        }"""
    )
    push(tab, "#save")
    text = tab.evaluate("async () => window.offered && await window.offered.text()")
    return text and text.encode()


def violations(page):
    """All that axe-core finds in a Playwright page, of any impact."""
    # The page's policy refuses a script tag.
    page.evaluate((node_modules(tools=True) / "axe-core/axe.min.js").read_text("utf-8"))
    found = page.evaluate("axe.run({resultTypes: ['violations']})")["violations"]
    return [f"{each['id']}: {node['html'][:150]}" for each in found for node in each["nodes"]]


def scrolls_sideways(page):
    return page.evaluate("document.documentElement.scrollWidth > innerWidth")
