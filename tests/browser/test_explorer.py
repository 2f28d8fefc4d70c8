"""The hair shop and the calculator, as a reader uses them. M/M/1 has L = rho / (1 - rho)."""

import pytest

from tests.browser.reading import drawn_series, explorer_on, figures, serious_violations, settle

pytestmark = pytest.mark.slow

L = "Mean number in the shop, L"


@pytest.fixture
def shop_page(page_with):
    return page_with('data-explorer="hair_shop"')


def open_shop(tab, address):
    tab.goto(address)
    return explorer_on(tab, "hair_shop")


def box(root, name):
    return root.locator(f'[data-input="{name}"]')


def test_typing_keys_dragging_and_reset(new_tab, site, shop_page):
    tab = new_tab(reduced_motion="reduce")
    held = []
    tab.context.route("**/pyodide.asm.wasm", lambda route: held.append(route))
    with tab.context.expect_event("request", lambda request: request.url.endswith(".wasm")):
        shop = open_shop(tab, site + shop_page)
    slider = shop.locator('[data-slides="arrivals"]')

    slider.fill("1.5")
    assert "Loading Python" in shop.locator(".qt-status").text_content()
    assert figures(shop)[L] == "2"
    held[0].continue_()
    settle(shop)
    assert figures(shop)[L] == "1", "a move made while Python loads is honoured"

    box(shop, "arrivals").fill("2,25")
    settle(shop)
    assert (figures(shop)[L], box(shop, "arrivals").input_value()) == ("3", "2,25")

    box(shop, "arrivals").fill("2,3")
    settle(shop)
    slider.press("ArrowRight")
    settle(shop)
    assert (figures(shop)[L], box(shop, "arrivals").input_value()) == ("4", "2.4")

    for text, complaint in [("99", "must be from"), ("many", "must be a number"), ("3", "without")]:
        box(shop, "arrivals").fill(text)
        settle(shop)
        assert complaint in shop.locator(".qt-note").text_content()
        assert figures(shop) == {}
        assert box(shop, "arrivals").get_attribute("aria-invalid") == str(text != "3").lower()

    slider.evaluate(
        """slider => {
            window.sent = 0;
            const post = Worker.prototype.postMessage;
            Worker.prototype.postMessage = function (message) { sent++; post.call(this, message); };
            for (let tenths = 1; tenths <= 27; tenths++) {
                slider.value = tenths / 10;
                slider.dispatchEvent(new Event("input", { bubbles: true }));
            }
        }"""
    )
    settle(shop)
    assert (figures(shop)[L], tab.evaluate("sent")) == ("9", 2), "only the first and last moves"

    shop.get_by_role("button", name="Reset").press("Enter")
    settle(shop)
    assert (figures(shop)[L], slider.input_value()) == ("2", "2")


def test_version_1_link_restores_settings_and_stays_text(new_tab, site, shop_page):
    tab = new_tab(reduced_motion="reduce")
    settings = "hair_shop.arrivals=1,5&hair_shop.haircut=<b>30</b>&hair_shop.<i>x</i>=<b>1</b>"
    shop = open_shop(tab, f"{site}{shop_page}?v=1&{settings}#explorer-hair_shop")
    settle(shop)
    assert box(shop, "haircut").input_value() == "<b>30</b>"
    assert "must be a number" in shop.locator(".qt-note").text_content()
    assert "<i>x</i> = <b>1</b>" in shop.locator(".qt-notice").text_content()
    assert shop.locator("b, i").count() == 0

    box(shop, "haircut").fill("30")
    settle(shop)
    assert figures(shop)[L] == "3"
    shop.get_by_role("link").click()
    query = "?v=1&hair_shop.arrivals=1%2C5&hair_shop.haircut=30#explorer-hair_shop"
    tab.wait_for_url(lambda url: url.endswith(query))


def test_failed_load_keeps_the_example(new_tab, site, shop_page):
    tab = new_tab(failed_loads_expected=True, reduced_motion="reduce")
    for missing in ("pyodide.mjs", "pyodide.asm.wasm", "startup.zip", "qtheory.zip"):
        tab.context.route(f"**/{missing}", lambda route: route.fulfill(status=404))
        shop = open_shop(tab, f"{site}{shop_page}?v=1&hair_shop.arrivals=1")
        settle(shop, "failed")
        assert (figures(shop)[L], box(shop, "arrivals").input_value()) == ("2", "2")
        assert "reload" in shop.locator(".qt-trouble").text_content()
        tab.context.unroute(f"**/{missing}")


def test_link_from_a_newer_edition_says_so(new_tab, site, shop_page):
    shop = open_shop(new_tab(), f"{site}{shop_page}?v=2&hair_shop.arrivals=1")
    shop.get_by_text("newer edition").wait_for()
    assert box(shop, "arrivals").input_value() == "2"


@pytest.mark.parametrize("how", ["without JavaScript", "from a file"])
def test_static_result(how, new_tab, site, built_book, shop_page):
    if how == "from a file":
        shop = open_shop(new_tab(failed_loads_expected=True), (built_book / shop_page).as_uri())
    else:
        shop = open_shop(new_tab(java_script_enabled=False), site + shop_page)
    assert figures(shop)[L] == "2"
    assert shop.locator(".qt-chart img").evaluate("image => image.naturalWidth") > 0
    assert box(shop, "arrivals").is_disabled()


def test_calculator_follows_the_model_and_runs_every_one(new_tab, site, page_with):
    tab = new_tab()
    tab.goto(site + page_with('data-explorer="calculator"'))
    calculator = explorer_on(tab, "calculator")
    assert box(calculator, "servers").is_hidden()
    box(calculator, "model").select_option("M/M/c: several servers")
    box(calculator, "arrivals").fill("20")
    box(calculator, "arrivals_unit").select_option("minutes apart")
    settle(calculator)
    assert box(calculator, "servers").is_visible()
    assert figures(calculator)["Share who wait"] == "33.33%"  # Erlang C, load 1 on 2 servers

    calculator.get_by_role("button", name="Reset").click()
    for model in box(calculator, "model").locator("option").all_text_contents():
        box(calculator, "model").select_option(model)
        settle(calculator)
        assert "Mean time present, W" in figures(calculator), model
    assert serious_violations(tab, "article") == []


def test_calculator_opens_a_released_link_and_finds_the_servers_needed(new_tab, site, page_with):
    tab = new_tab()
    settings = (
        "model=M%2FM%2Fc%2FK%3A+several+servers%2C+limited+room arrivals=2 arrivals_unit=per+hour "
        "service=20 service_unit=minutes+each servers=2 capacity=2 time_unit=hours "
        "chart=Law+of+the+number+present"
    )
    query = "".join(f"&calculator.{setting}" for setting in settings.split())
    tab.goto(f"""{site}{page_with('data-explorer="calculator"')}?v=1{query}""")
    settle(calculator := explorer_on(tab, "calculator"))
    assert calculator.locator(".qt-notice").text_content() == ""
    assert figures(calculator)["Share turned away"] == "11.76%"  # Erlang B is 2/17.
    assert drawn_series(calculator) == {
        "Share of time": pytest.approx([9 / 17, 6 / 17, 2 / 17, *[0] * 6])
    }

    box(calculator, "find").select_option("the servers needed for a target")
    box(calculator, "target").select_option("a share lost")
    box(calculator, "line").fill("0")
    box(calculator, "lost").fill("10")
    settle(calculator)
    assert box(calculator, "servers").is_hidden()
    shown = figures(calculator)
    assert (shown["Servers needed"], shown["With one server fewer"]) == ("3", "11.76%")
    assert serious_violations(tab, "article") == []


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_chapter_is_accessible(scheme, new_tab, site, shop_page):
    tab = new_tab(
        color_scheme=scheme, reduced_motion="reduce", viewport={"width": 375, "height": 700}
    )
    settle(open_shop(tab, site + shop_page))
    assert tab.locator("html").get_attribute("data-theme") == scheme
    assert serious_violations(tab, "article") == []
