import html
import json
import re
import shutil
import subprocess
import sys
from datetime import datetime, time

import numpy as np
import pytest
from browser import browse
from plans import AWKWARD_NAMES, DAY_SHIFT, EXAMPLES, awkward, busy, shop

import dueline
from dueline.report.families import colouring
from dueline.report.gantt import Gantt

# The page itself may run no script, so this one lays it out in frames and reports what it finds.
MEASURING = """<body><script>
const report = {};
function measure(frame) {
  const page = frame.contentDocument, all = (query, root = page) => [...root.querySelectorAll(query)];
  const span = (shape) => { const box = shape.getBoundingClientRect(); return [box.left, box.right]; };
  const fill = (shape) => frame.contentWindow.getComputedStyle(shape).fill;
  report[frame.id] = {
    title: page.title,
    text: page.body.innerText,
    scripts: all("script").map((script) => script.type),
    links: all("[src], [href]").map((link) => link.getAttribute("src") ?? link.getAttribute("href")),
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    hidden: all(".scrolls").map((box) => box.scrollWidth - box.clientWidth),
    breaks: all(".part .break").length,
    key: Object.fromEntries(all(".key li:has(rect)").map((li) => [li.textContent, fill(all("rect", li)[0])])),
    rows: all(".chart tbody tr").map((row) => ({
      name: row.querySelector("th").textContent,
      height: row.getBoundingClientRect().height,
      setup: all(".setup", row).map(span),
      work: all(".processing", row).map(span),
      late: all(".late", row).map(span),
      fills: all(".processing, .late", row).map(fill),
      due: all("use[href='#due']", row).map(span),
    })),
  };
}
onload = () => {
  document.querySelectorAll("iframe").forEach(measure);
  document.body.innerHTML = "<pre></pre>";
  document.querySelector("pre").textContent = JSON.stringify(report);
};
</script>"""


@pytest.fixture(scope="module")
def pages(tmp_path_factory):
    folder = tmp_path_factory.mktemp("pages")
    dueline.evaluate(shop().replace(calendar=None)).save(folder / "plain.html")
    dueline.solve(shop()).save(folder / "shop.html")
    dueline.evaluate(awkward()).save(folder / "awkward.html")
    dueline.evaluate(dueline.read(EXAMPLES / "week.xlsx", start="2027-03-08")).save(folder / "week.html")
    dueline.solve(busy(500), "atcs").save(folder / "busy.html")
    return folder


@pytest.fixture(scope="module")
def seen(pages):
    views = {name: (name, 1280) for name in ("plain", "shop", "awkward", "busy")}
    views |= {"phone": ("awkward", 360), "laptop": ("week", 1100)}
    frames = [
        f'<iframe id="{view}" src="{name}.html" width="{width}"></iframe>'
        for view, (name, width) in views.items()
    ]
    (pages / "measuring.html").write_text(MEASURING + "".join(frames))
    dom = browse(pages, "measuring.html", "--dump-dom")
    return json.loads(html.unescape(re.search("<pre>(.*)</pre>", dom)[1]))


@pytest.mark.browser
def test_the_browser_draws_each_bar_and_due_date_at_its_time(seen):
    a, b, c = seen["plain"]["rows"]
    zero, four = a["work"][0]
    drawn = [*b["setup"], *b["work"], *b["late"], *c["work"], *c["late"]]
    hours = (np.array(drawn) - zero) / (four - zero) * 4
    assert hours == pytest.approx(np.array([(4, 5), (5, 12), (12, 15), (15, 16), (16, 17.5)]), abs=0.02)
    dues = [(np.mean(row["due"]) - zero) / (four - zero) * 4 for row in (a, b, c)]
    assert dues == pytest.approx([6, 12, 16], abs=0.02)
    assert not a["late"] + a["setup"] + c["setup"]


@pytest.mark.browser
def test_the_page_shows_the_gap_the_dates_the_breaks_and_the_carried_columns(seen):
    assert "optimal" in seen["shop"]["text"]
    assert "at most" not in seen["shop"]["text"]
    assert re.search("at most [0-9.]+%? above optimal", seen["busy"]["text"])
    assert "Friday 12 March 2027" in seen["shop"]["text"]
    assert "Bakery" in seen["shop"]["text"]
    assert (seen["shop"]["breaks"] >= 2, seen["plain"]["breaks"]) == (True, 0)


@pytest.mark.browser
def test_names_stay_text_in_the_browser(seen):
    assert [row["name"] for row in seen["awkward"]["rows"]] == AWKWARD_NAMES
    assert (seen["awkward"]["title"], seen["awkward"]["scripts"]) == ("Plan", ["application/json"])
    assert "=Note<b>[red]" in seen["awkward"]["text"]


@pytest.mark.browser
def test_the_page_needs_no_other_file_and_never_scrolls_sideways(seen):
    for view in seen.values():
        assert all(link.startswith("#") for link in view["links"])
        assert view["overflow"] == 0


@pytest.mark.browser
def test_a_work_list_with_every_kind_of_column_fits_a_small_laptop(seen):
    assert "after W-202" in seen["laptop"]["text"]
    assert seen["laptop"]["hidden"][0] == 0


@pytest.mark.browser
def test_every_one_of_500_jobs_has_a_readable_row_and_a_visible_bar(seen):
    rows = seen["busy"]["rows"]
    assert len({row["name"] for row in rows}) == 500
    assert min(row["height"] for row in rows) >= 16
    assert min(sum(right - left for left, right in row["work"] + row["late"]) for row in rows) >= 2


@pytest.mark.browser
def test_two_parts_of_the_chart_fit_a_printed_page(tmp_path):
    dueline.evaluate(busy(75)).save(tmp_path / "plan.html")
    browse(tmp_path, "plan.html", f"--print-to-pdf={tmp_path / 'plan.pdf'}")
    if not shutil.which("pdftotext"):
        pytest.skip("no Poppler is installed")
    sheets = subprocess.check_output(["pdftotext", tmp_path / "plan.pdf", "-"], encoding="utf-8").split("\f")
    assert any(len(set(re.findall(r"W-\d+", sheet))) >= 50 and "Shift" not in sheet for sheet in sheets)


def test_a_page_of_very_many_jobs_says_what_it_leaves_out_and_still_reads_back(tmp_path):
    dueline.evaluate(busy(2500)).save(tmp_path / "plan.html")
    assert "Only the first 2,000 jobs" in (tmp_path / "plan.html").read_text("utf-8")
    assert len(dueline.read(tmp_path / "plan.html")) == 2500


def test_a_break_takes_a_tenth_of_its_length_on_the_axis():
    gantt = Gantt(dueline.evaluate(shop()))
    # A ends on Friday at 16:00, 64 hours before B's setup. B works 10 hours, with a night of 16 between.
    assert (gantt.setup_start[1] - gantt.completion[0]) / 3600 == pytest.approx(6.4)
    assert (gantt.completion[1] - gantt.start[1]) / 3600 == pytest.approx(11.6)


def test_the_axis_names_the_days_with_work_and_the_hour_at_which_each_begins():
    gantt = Gantt(dueline.evaluate(dueline.Problem([50], [50], unit="h", calendar=DAY_SHIFT)))
    ticks = gantt.axis.ticks(*gantt.window(slice(None)))
    assert [(tick.period, tick.label) for tick in ticks if tick.period][:3] == [
        ("Fri 12", "12:00"),
        ("Mon 15", "08:00"),
        ("Tue 16", "08:00"),
    ]


def test_a_week_has_hours_within_each_day_on_its_axis():
    days = [dueline.Shift(day, time(6), time(22)) for day in range(5)]
    week = dueline.Problem([80], [80], calendar=dueline.Calendar(datetime(2027, 3, 8, 6), "h", days))
    gantt = Gantt(dueline.evaluate(week))
    ticks = gantt.axis.ticks(*gantt.window(slice(None)))
    assert [tick.label for tick in ticks] == ["06:00", "14:00"] * 5
    assert [tick.period for tick in ticks[:3]] == ["Mon 08 Mar", "", "Tue 09 Mar"]


@pytest.mark.browser
def test_the_page_colours_each_family_as_its_legend_says_and_hatches_late_work(seen):
    key, (a, b, c) = seen["plain"]["key"], seen["plain"]["rows"]
    assert [a["fills"], b["fills"][:1], c["fills"][:1]] == [[key["White"]], [key["Red"]], [key["Red"]]]
    assert key["White"] != key["Red"]
    assert "#hatch" in b["fills"][1] and b["fills"][1] == key["Late"]
    assert "▲ 3 h" in seen["plain"]["text"]


def test_the_families_with_least_work_share_a_colour():
    plan = dueline.evaluate(dueline.Problem(range(1, 13), [0] * 12, family=range(12), setup=1 - np.eye(12)))
    labels, colours, of_job = Gantt(plan).colouring
    assert [labels[k] for k in of_job[:4]] == ["3 other families"] * 3 + ["Family 3"]
    assert len(set(colours)) == 10


def test_an_axis_of_months_gives_each_tick_its_month():
    gantt = Gantt(dueline.evaluate(dueline.Problem([800], [800], unit="h", calendar=DAY_SHIFT)))
    ticks = gantt.axis.ticks(*gantt.window(slice(None)))
    assert all(datetime.strptime(f"{tick.label} 2027", "%d %b %Y").weekday() == 0 for tick in ticks[1:])
    assert [tick.period for tick in ticks if tick.period] == ["2027"]


@pytest.fixture
def ax():
    return pytest.importorskip("matplotlib.figure").Figure().add_subplot()


def test_the_plot_draws_each_bar_at_its_time(ax):
    assert dueline.evaluate(shop().replace(calendar=None)).plot(ax) is ax
    bars = {
        shapes.get_label(): [tuple(path.get_extents().intervalx) for path in shapes.get_paths()]
        for shapes in ax.collections
    }
    assert (bars["White"], sorted(bars["Red"])) == ([(0, 4)], [(5, 12), (12, 15), (15, 16), (16, 17.5)])
    assert [shapes.get_label() for shapes in ax.collections if shapes.get_hatch()] == ["Late"]
    assert [text.get_text() for text in ax.get_legend().get_texts()] == [
        "White",
        "Red",
        "Setup",
        "Late",
        "Due",
    ]
    assert (bars["Setup"], bars["Late"]) == ([(4, 5)], [(12, 15), (16, 17.5)])


def test_names_stay_text_in_the_plot(ax):
    dueline.evaluate(awkward()).plot(ax).figure.draw_without_rendering()
    assert "▲ $\\frac$" in [label.get_text() for label in ax.get_yticklabels()]


def test_families_stay_text_in_the_plot_s_legend(ax):
    dueline.evaluate(shop().replace(family_names=["_a", "$\\frac$"])).plot(ax).figure.draw_without_rendering()
    assert [text.get_text() for text in ax.get_legend().get_texts()][:2] == ["_a", "$\\frac$"]


@pytest.mark.parametrize(
    "problem",
    [
        busy(0),
        busy(1),
        dueline.Problem([0, 0], [0, 0]),
        dueline.Problem([1e-9, 2e-9], [0, 0]),
        dueline.Problem([1], [0], release=[10**17]),
        dueline.Problem([0, 4, 0], [-1e7, 4, 1e7], unit="h", calendar=DAY_SHIFT),
        dueline.Problem([1e8], [0], unit="h", calendar=DAY_SHIFT),
    ],
    ids=["none", "one", "no time", "tiny", "far off", "distant due dates", "past the year 9999"],
)
def test_extreme_plans_are_drawn(tmp_path, ax, problem):
    result = dueline.solve(problem)
    result.save(tmp_path / "plan.html")
    assert not re.search(r'"-?(nan|inf)', (tmp_path / "plan.html").read_text("utf-8"))
    assert result.plot(ax).get_title("left").startswith("Cost")


def test_a_plot_without_matplotlib_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.pyplot", None)
    with pytest.raises(ImportError, match=r"dueline\[plot\]"):
        dueline.evaluate(shop()).plot()


def test_a_family_named_after_a_colour_is_drawn_in_it():
    problem = dueline.Problem([1] * 3, [9] * 3, family=[0, 1, 2], family_names=["Matt", "Green", "BLUE"])
    other, green, blue = (bytes.fromhex(each[1:]) for each in colouring(dueline.evaluate(problem)).colours)
    assert (max(green), max(blue)) == (green[1], blue[2])
    assert other not in (green, blue)
