"""The manual builds into a site that works offline, and a broken link stops the build."""

import importlib
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from test_docstrings import documented_kernels

pytestmark = pytest.mark.site

ROOT = Path(__file__).parents[1]
PUBLIC = ["dueline", "dueline.methods", "dueline.files", "dueline.bench", "dueline.colony"]


def build(folder):
    command = [sys.executable, "-m", "sphinx", "-q", "-W", "--keep-going", "docs", "site"]
    return subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", timeout=600)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder = tmp_path_factory.mktemp("manual")
    for name in ("docs", "examples"):
        shutil.copytree(ROOT / name, folder / name)
    shutil.copy(ROOT / "README.md", folder)
    ran = build(folder)
    assert ran.returncode == 0, ran.stderr
    return folder


def test_the_reference_has_every_public_function_and_class(built):
    pages = "".join(page.read_text(encoding="utf-8") for page in (built / "site" / "api").glob("*.html"))
    described = set(re.findall(r'id="(dueline\.[\w.]+)"', pages))
    public = {f"dueline.ref.{name}" for name in documented_kernels()}
    for module in map(importlib.import_module, PUBLIC):
        public |= {f"{module.__name__}.{name}" for name in module.__all__ if callable(getattr(module, name))}
    assert public - described == {"dueline.files.read", "dueline.files.write_problem"}  # they are dueline's


def test_the_search_works_from_the_disk_and_no_page_asks_for_more(built, browser):
    from playwright.sync_api import expect

    site, asked = built / "site", []
    page = browser.new_context(offline=True).new_page()
    page.on("request", lambda request: asked.append(request.url))
    for each in site.rglob("*.html"):
        page.goto(each.as_uri())
    for words, found in [("overtime", "A guide for planners"), ("solve_many", "dueline.solve_many")]:
        page.goto((site / "index.html").as_uri())
        page.get_by_placeholder("Search").fill(words)
        page.keyboard.press("Enter")
        expect(page.locator("#search-results").get_by_role("link", name=found, exact=True)).to_be_visible()
    assert [url for url in asked if not url.startswith((site.as_uri(), "data:"))] == []


def test_each_kind_of_broken_link_fails_the_build(built, tmp_path):
    shutil.copytree(built, tmp_path, dirs_exist_ok=True)
    mistakes = {
        "README.md": "[a](docs/lost-page-1.md) [b](docs/python.md#lost-heading-2) [c](#lost-heading-3)",
        "docs/board.md": "[d](lost-page-4.md) [e](week.md#lost-heading-5) [f](../examples/lost-file-6.csv)",
        "docs/week.md": "![g](images/lost-picture-7.png)",
        "docs/lost-page-8.md": "# Not in the contents",
    }
    for name, text in mistakes.items():
        with (tmp_path / name).open("a", encoding="utf-8") as file:
            file.write(f"\n{text}\n")
    ran = build(tmp_path)
    assert ran.returncode != 0
    assert set(re.findall(r"lost-\w+-(\d)", ran.stderr)) == set("12345678")
