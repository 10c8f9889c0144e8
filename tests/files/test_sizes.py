"""Long tables, which take quicker ways through the readers, and input past each limit."""

import gc
import zipfile
from datetime import datetime, timedelta
from pathlib import Path

import pytest

from dueline import Problem
from dueline.files.sheets import workbook

from .sheets import ORDERS, as_text, read, refusal, save_workbook, saved

START = datetime(2027, 3, 1)
MINUTES = range(0, 37 * 1100, 37)
MOMENTS = [START + timedelta(minutes=minutes) for minutes in MINUTES]


def long_table(due):
    return as_text([["p (min)", "due"], *([1, cell] for cell in due)])


@pytest.mark.parametrize(
    "form", ["%Y-%m-%dT%H:%M:%S", "%d.%m.%Y %H:%M", "%m/%d/%y %I:%M %p", "%d %b %Y %H:%M"]
)
def test_a_long_column_of_moments_is_read_like_a_short_one(form):
    problem = read(long_table(moment.strftime(form) for moment in MOMENTS), start=START)
    assert problem.due.tolist() == list(MINUTES)


def test_so_is_one_of_datetimes():
    cells = [*MOMENTS, START.date()]
    problem = Problem.from_table({"p (min)": [1] * len(cells), "due": cells, "release": cells}, start=START)
    assert (problem.due.tolist(), problem.release.tolist()) == ([*MINUTES, 1440], [*MINUTES, 0])


def test_a_long_column_of_midnights_means_the_end_of_each_day():
    problem = read(long_table(START + timedelta(days=day) for day in range(1100)), start=START)
    assert problem.due.tolist() == [1440 * (day + 1) for day in range(1100)]


@pytest.mark.parametrize(
    ("bad", "named"), [("2027-03-32 08:00", "2027-03-32"), ("2027-03-12 25:00", "25:00")]
)
def test_a_fault_in_a_long_column_is_named(bad, named):
    assert f'row 1102, column "due": "{named}"' in refusal(long_table([*MOMENTS, bad]), start=START)


def test_the_garbage_collector_runs_again_after_a_refusal():
    refusal("job,p,d / A,tbd,1")
    assert gc.isenabled()


def with_rows(rows):
    """Return a workbook of the usual orders, and then the given XML."""
    with zipfile.ZipFile(save_workbook("small.xlsx", Orders=ORDERS)) as small:
        parts = {name: small.read(name) for name in small.namelist()}
    with zipfile.ZipFile("large.xlsx", "w") as large:
        for name, content in parts.items():
            large.writestr(name, content.replace(b"</sheetData>", rows + b"</sheetData>"))
    return Path("large.xlsx")


def test_too_many_jobs_are_refused():
    assert "100,000 jobs" in refusal("p,d\n" + "1,1\n" * 100_001)
    assert "100,000 jobs" in refusal('{"processing":[' + "1," * 100_000 + "1]}")
    assert "100,000 jobs" in refusal(with_rows(b"<row><c><v>1</v></c></row>" * 110_000))


def test_rows_that_are_only_formatted_do_not_count():
    assert len(read(with_rows(b'<row><c s="0"/></row>' * 110_000))) == 3


def test_a_cell_far_from_the_table_is_refused():
    assert "Ctrl+End" in refusal(with_rows(b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'))


@pytest.mark.parametrize("content", [b"><v>1</v>", b' t="inlineStr"><is><t>x</t></is>'])
def test_a_stray_last_cell_is_refused_before_the_sheet_is_laid_out(monkeypatch, content):
    """It would take 830 MB, and a reader that is ended for its memory says that the file may be damaged."""
    monkeypatch.setattr(workbook, "_MOST_BYTES", 500_000_000)
    message = refusal(with_rows(b'<row r="1000001"><c r="Z1000001"%s</c></row>' % content))
    assert "Ctrl+End" in message and "damaged" not in message


@pytest.mark.parametrize("content", [b' s="0"/>', b"><v></v></c>"])
def test_a_far_cell_with_no_value_does_not_count(content):
    assert len(read(with_rows(b'<row r="1048576"><c r="XFD1048576"%s</row>' % content))) == 3


GREEDY_READER = """
import sys, time, types
SheetTypeEnum = SheetVisibleEnum = None
if {ignores_limits} and sys.platform != "win32":  # as macOS does
    import resource
    resource.setrlimit = lambda *_: None

def from_filelike(_):
    try:
        held = b"x" * {size}
    except MemoryError:
        sys.stdout.close()  # Rust would abort
    while time.process_time() < 20 and not sys.stdout.closed:
        pass
    raise ValueError("nothing ended it")

CalamineWorkbook = types.SimpleNamespace(from_filelike=from_filelike)
"""


@pytest.mark.parametrize("ignores_limits", [False, True])
@pytest.mark.parametrize(("limit", "most", "size"), [("BYTES", 200_000_000, 300_000_000), ("SECONDS", 1, 0)])
def test_a_reader_that_takes_too_much_is_ended(monkeypatch, ignores_limits, limit, most, size):
    Path("python_calamine.py").write_text(GREEDY_READER.format(ignores_limits=ignores_limits, size=size))
    monkeypatch.syspath_prepend(Path.cwd())
    monkeypatch.setattr(workbook, f"_MOST_{limit}", most)
    if ignores_limits:
        monkeypatch.setattr(workbook, "_NEEDS_WATCHING", True)
    assert "Ctrl+End" in refusal(save_workbook("week.xlsx", Orders=ORDERS))


def test_a_file_past_the_limit_is_refused_unread():
    with saved("").open("wb") as file:
        file.truncate(200_000_001)
    assert "200 MB" in refusal(Path("orders.csv"))


def test_a_workbook_that_unpacks_past_the_limit_is_refused_unread():
    with zipfile.ZipFile(save_workbook("week.xlsx", Orders=ORDERS), "a") as book:
        book.writestr("xl/media/picture.png", b"")
        book.getinfo("xl/media/picture.png").file_size = 201_000_000
    assert "unpacks to 201 MB" in refusal(Path("week.xlsx"))


def test_too_many_families_are_refused():
    names = ",".join(f"F{family}" for family in range(5001))
    assert "5,000" in refusal("job,p,d / F0,1,1", changeovers=f",{names} / F0{',1' * 5001}")
