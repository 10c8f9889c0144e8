"""Each thing that a planner does, in a real Chromium. Run these with `pytest -m browser`."""

import re
import time
from contextlib import ExitStack

import pytest
from small_shop import PLAN, Server, calendar, figures, march, saved, shop

import dueline
from dueline.board.inputs import EXAMPLE

pytestmark = pytest.mark.browser

C_FIRST = PLAN | {"North": ["C", "A", "B"]}
HOSTILE = "<img src=x onerror=alert(1)>&amp;\"'</script>"


def expect(locator):
    from playwright.sync_api import expect

    return expect(locator)


class Tab:
    def __init__(self, context, server):
        self.server, self.page = server, context.new_page()
        self.page.goto(server.address)
        expect(self.page.locator("#welcome:visible, #board:visible")).to_have_count(1)

    def inside(self, expression):
        """Return the value of an expression that may use the page's `state` and its viewport's `v`."""
        modules = "const {state} = await import('./state.js'), v = await import('./viewport.js')"
        return self.page.evaluate(f"async () => {{ {modules}; return {expression}; }}")

    @property
    def plan(self):
        return self.inside("Object.fromEntries(state.plan.lines.map(line => [line.name, line.names]))")

    def point(self, name, along=0.5):
        """Return where a share of the way along an order's bar is on the screen."""
        row, at = self.inside(f"Object.values(state.places.get({name!r}))")
        start, end = self.inside(f"['start', 'end'].map(key => v.xOf(state.plan.lines[{row}][key][{at}]))")
        (top, height), box = self.inside(f"v.band({row})"), self.page.locator("#chart").bounding_box()
        return box["x"] + start + along * (end - start), box["y"] + top + height / 2

    def colour(self, x, y):
        """Return the name in the theme of the colour that is drawn at a point of the screen."""
        return self.page.evaluate(
            """async ([x, y]) => {
                await new Promise(requestAnimationFrame);
                const {colours} = await import('./canvas.js'), chart = document.getElementById('chart');
                const box = chart.getBoundingClientRect();
                const {data} = chart.getContext('2d').getImageData(x - box.x, y - box.y, 1, 1);
                const text = '#' + [0, 1, 2].map(part => data[part].toString(16).padStart(2, '0')).join('');
                return Object.keys(colours).find(name => colours[name] === text);
            }""",
            [x, y],
        )

    def hold(self, name, before):
        self.page.mouse.move(*self.point(name))
        self.page.mouse.down()
        self.page.mouse.move(*self.point(before, 0.1), steps=3)

    def drag(self, name, before):
        self.hold(name, before)
        self.page.mouse.up()

    def click(self, *labels):
        for label in labels:
            dialog = self.page.locator("dialog[open]")
            (dialog if dialog.count() else self.page).get_by_role("button", name=label, exact=True).click()

    def fill(self, **fields):
        for name, value in fields.items():
            field = self.page.locator(f"dialog[open] [name={name}]")
            setter = {
                "line": field.select_option,
                "family": field.select_option,
                "file": field.set_input_files,
            }
            setter.get(name, field.fill)(value)

    def keys(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def says(self, where, text):
        expect(self.page.locator(where)).to_be_visible()
        expect(self.page.locator(where)).to_contain_text(text)

    def shows(self, problem, plan=None):
        """Check the plan, and each figure as it is printed, against `evaluate`."""
        assert plan is None or self.plan == plan
        expected = figures(dueline.evaluate(problem, self.plan))
        texts = "all => all.map(each => [each.id, each.querySelector('.value').textContent])"
        printed = self.page.locator("#measures > div").evaluate_all(texts)
        shown = {id.removeprefix("measure-"): float(text.split()[0].replace(",", "")) for id, text in printed}
        assert len(shown) >= 5
        assert shown == pytest.approx({key: expected[key] for key in shown}, abs=0.0051)
        return shown


@pytest.fixture
def start(browser, tmp_path):
    """Start a board, or join one, in a new tab. No tab may meet an error or ask any other server."""
    faults, addresses = [], []
    with ExitStack() as stack:
        context = stack.enter_context(browser.new_context(viewport={"width": 1366, "height": 768}))
        context.on("weberror", lambda error: faults.append(error.error))
        context.on(
            "console", lambda message: "Content Security" in message.text and faults.append(message.text)
        )
        context.on(
            "request", lambda request: request.url.startswith(tuple(addresses)) or faults.append(request.url)
        )

        def started(*arguments, server=None):
            server = server or stack.enter_context(Server(tmp_path, *arguments))
            addresses.append(server.address)
            return Tab(context, server)

        yield started
    assert faults == []


@pytest.fixture
def tab(start, tmp_path):
    return start(saved(tmp_path))


def test_the_plan_is_drawn_and_can_be_zoomed_and_searched(tab):
    assert tab.shows(shop(), PLAN)["cost"] == 35
    (a_end, y), (b_end, _) = tab.point("A", 1), tab.point("B", 1)
    points = [tab.point("A", 0.9), tab.point("C", 0.9), (a_end + 8, y), (b_end + 9, y - 9)]
    assert [tab.colour(*point) for point in points] == ["work", "late", "setup", "closed"]
    tab.page.mouse.move(*tab.point("C"))
    tab.says("#tip", "7 h late")
    for label, hours in {"Hour": 1, "Month": 31 * 24, "Day": 24}.items():
        tab.click(label)
        assert tab.inside("v.port.span") == hours * 3600
    tab.page.mouse.move(*tab.point("A"))
    tab.page.keyboard.down("Control")
    tab.page.mouse.wheel(0, -3000)
    tab.page.keyboard.up("Control")
    tab.keys("/")
    tab.page.keyboard.type("dairy")
    tab.says("#found", "1 of 2")
    assert tab.inside("v.port.span") == 3600
    tab.keys("Enter")
    tab.says("#order h2", "F")
    tab.says("#order", "EndsTue 9 Mar 10:00")
    assert 0 < tab.point("F", 0)[0] < 1000


def test_a_drag_shows_its_cost_before_and_after_the_drop_and_can_be_undone(tab):
    tab.hold("C", "A")
    tab.says("#tip", "Cost−35")
    tab.keys("Escape")
    tab.page.mouse.up()
    tab.drag("B", "D")
    tab.says("#said", "Moved B to South, before D")
    moved = {"North": ["A", "C"], "South": ["B", "D", "E", "F"]}
    tab.shows(shop(), moved)
    tab.says("#measure-cost .change", "−25")
    tab.click("Undo")
    tab.says("#said", "Undone")
    tab.shows(shop(), PLAN)
    expect(tab.page.locator("#undo")).to_be_disabled()
    tab.keys("Control+y")
    expect(tab.page.locator("#undo")).to_be_enabled()
    tab.shows(shop(), moved)


def test_the_keyboard_chooses_and_moves_orders(tab):
    tab.page.locator("#chart").focus()
    tab.keys("ArrowRight", "End", "Shift+ArrowLeft", "Shift+ArrowLeft")
    tab.says("#said", "Moved C to North, before A")
    tab.shows(shop(), C_FIRST)
    tab.keys("Shift+ArrowDown")
    tab.says("#spoken", "C, South")
    tab.shows(shop(), {"North": ["A", "B"], "South": ["C", "D", "E", "F"]})
    tab.keys("ArrowUp", "ArrowRight")
    tab.says("#order h2", "B")
    tab.page.locator("#order select").select_option("Left out")
    tab.says("#dropped", "B")
    assert tab.shows(shop())["dropped"] == 1


def test_a_move_that_breaks_a_rule_says_which(tab):
    tab.drag("F", "A")
    tab.says("#toast", "North may not run F")
    tab.shows(shop(), PLAN)
    tab.drag("E", "D")
    tab.says("#faults", "E must wait for D")
    tab.shows(shop(), PLAN | {"South": ["E", "D", "F"]})


def test_improve_keeps_the_pins(tab):
    tab.page.mouse.click(*tab.point("A"))
    tab.click("To time")
    tab.says("#pins", "to its time")
    tab.click("Improve")
    tab.says("#said", "No plan costs less with these pins")
    assert (tab.plan["North"][0], tab.plan["South"][0], tab.shows(shop())["cost"]) == ("A", "C", 0)


def test_the_cost_falls_in_sight_and_stop_keeps_the_best_plan(start, tmp_path):
    problem = dueline.generate("plant", 200, lines=3, tardiness_factor=0.4).replace(
        deadline=None, precedence=None
    )
    first = dueline.evaluate(problem)
    tab = start(saved(tmp_path, problem, first))
    tab.click("Improve")
    tab.says("#measure-cost .change", "−")
    seen, pressed = float(tab.page.locator("#measure-cost").get_attribute("data-value")), time.monotonic()
    tab.click("Stop")
    tab.says("#said", "Improved")
    assert time.monotonic() - pressed < 20  # it was stopped, and did not run out its time
    assert tab.shows(problem)["cost"] <= seen < first.cost


def test_downtime_overtime_and_a_rush_order_are_added(tab):
    tab.click("Add", "Downtime…")
    tab.fill(line="North", begin="2027-03-08T14:00", end="2027-03-08T13:00")
    tab.click("Add")
    tab.says("dialog[open] .error", "later end")
    tab.fill(end="2027-03-08T16:00")
    tab.click("Add")
    tab.says("#hours", "Downtime, North")
    tab.click("Add", "Overtime…")
    tab.fill(begin="2027-03-08T16:00", end="2027-03-08T17:00")
    tab.click("Add")
    tab.says("#hours", "Overtime, all lines")
    more = {"overtime": [(march(8, 16), march(8, 17))]}
    north = dueline.Line("North", calendar=calendar(downtime=[(march(8, 14), march(8, 16))], **more))
    tab.shows(shop(calendar=calendar(**more), lines=[north, "South"]), PLAN)
    tab.page.mouse.click(*tab.point("C"))
    tab.says("#order", "EndsTue 9 Mar 12:00")

    tab.click("Add", "Rush order…")
    tab.fill(name="Rush", family="Blue", work="2", due="2027-03-08T09:00", weight="3", line="South")
    tab.click("Add")
    tab.says("#order", "Rush1 h late")
    assert tab.plan == PLAN | {"South": ["Rush", "D", "E", "F"]}
    tab.says("#measure-cost", "38+3")


def test_a_date_is_promised_and_a_late_order_explained(tab):
    tab.page.locator("#late").get_by_role("button").click()
    tab.click("Why is it late?")
    tab.says("#answer", "Orders ahead of it (A, B): 7 h. Without that it is on time.")
    tab.click("Put it on time")
    tab.says("#said", "Put C on time")
    assert tab.shows(shop())["late_jobs"] == 0

    tab.click("Promise…")
    tab.fill(name="Quote", family="Red", work="1.5")
    tab.click("Find the date")
    tab.says("#answer .headline", "Mon 8 Mar 09:30")
    tab.click("Take the order")
    tab.says("#order", "EndsMon 8 Mar 09:30DueMon 8 Mar 09:30")
    tab.says("#measure-late_jobs .value", "0")


def test_a_newer_export_shows_what_moved(tab, tmp_path):
    newer = shop(names=[*"ABCDE", "G"])
    dueline.write_problem(newer, tmp_path / "tuesday.json")
    tab.click("File", "Load a newer export…")
    tab.fill(file=tmp_path / "tuesday.json")
    tab.click("Load")
    tab.says("#said", "Loaded tuesday.json")
    assert tab.shows(newer)["cost"] == 0
    for key, name in {"new": "G", "gone": "F", "moved": "C"}.items():
        tab.page.locator(f"#changes-{key} summary").click()
        tab.says(f"#changes-{key}", f": 1{name}")


def test_a_scenario_is_kept_compared_and_opened(tab):
    tab.click("Scenarios…")
    tab.fill(name="As it was")
    tab.click("Keep this plan")
    tab.says("#scenario-list", "As it was")
    tab.click("Close")
    tab.drag("C", "A")
    tab.says("#said", "Moved C")
    tab.click("Scenarios…")
    expect(tab.page.locator("#comparison tbody tr:first-child td")).to_have_text(["35", "0", "−35"])
    tab.says("#comparison", "Now on time: 1. C")
    tab.click("Open As it was")
    tab.says("#said", "Opened the scenario")
    tab.shows(shop(), PLAN)


def test_the_workbook_is_saved_and_the_lists_are_printed(tab, tmp_path):
    tab.drag("C", "A")
    tab.says("#said", "Moved C")
    with tab.page.expect_download() as download:
        tab.click("File", "Save the workbook")
    assert download.value.suggested_filename == "week plan.xlsx"
    download.value.save_as(tmp_path / "saved.xlsx")
    assert dueline.evaluate(shop(), tmp_path / "saved.xlsx").names == list("CABDEF")

    tab.page.context.add_init_script("window.print = () => { document.body.dataset.printed = 'yes'; }")
    with tab.page.expect_popup() as popup:
        tab.click("File", "Print the shop-floor lists")
    expect(popup.value.locator("body")).to_have_attribute("data-printed", "yes")
    expect(popup.value.locator("body")).to_contain_text(re.compile("North.*C.*A.*B.*South", re.S))


def test_with_no_file_the_example_or_an_upload_opens_and_text_stays_text(start, tmp_path):
    tab = start()
    tab.click("Try the example plant")
    tab.says("#title", "Example plant")
    tab.shows(dueline.read(EXAMPLE))

    quoted = HOSTILE.replace('"', '""')
    (tmp_path / "<b>.csv").write_text(f'Order,Hours,Due,Note\n"{quoted}",4,3,"{quoted}"\nB,2,9,\nTotal,6,,\n')
    tab.click("File", "Open other orders…")
    tab.fill(file=tmp_path / "<b>.csv")
    tab.click("Load")
    tab.says("#title", "<b>.csv")
    tab.says("#notices", re.compile("total", re.I))
    tab.shows(dueline.read(tmp_path / "<b>.csv"))
    tab.page.locator("#late").get_by_role("button").click()
    tab.says("#order h2", HOSTILE)
    tab.says("#order dl", HOSTILE)
    assert tab.page.locator("aside img").count() == 0


def test_edits_outlive_a_reload_and_a_killed_server(tab, start, tmp_path):
    tab.drag("C", "A")
    tab.says("#said", "Moved C")
    tab.page.reload()
    tab.says("#said", "Moved C")
    tab.server.kill()
    tab.says("#offline", "run the same command again")

    dueline.write_problem(shop(names=[*"ABCDE", "G"]), tmp_path / "week.json")
    again = start(tmp_path / "week.json")
    again.shows(shop(), C_FIRST)
    again.click("Load it, and keep my edits")
    again.says("#changes", "New: 1")
    expect(again.page.locator("#newer-file")).to_be_hidden()


def test_a_tab_follows_another_and_never_overwrites_it(tab, start):
    other = start(server=tab.server)
    other.hold("B", "D")
    tab.drag("C", "A")
    other.says("#said", "Moved C")
    other.page.mouse.up()
    other.says("#toast", "changed in another tab")
    other.shows(shop(), C_FIRST)
