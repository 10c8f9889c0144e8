import os
import shutil
from pathlib import Path

import pytest
from hypothesis import settings

from dueline import accel, ref

os.environ["MPLBACKEND"] = "agg"  # or each plot would open a window, where there is a screen
settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(params=accel.instruction_sets())
def isa(request):
    """Run a test once at each instruction set that the CPU has."""
    with accel.use_instruction_set(request.param):
        yield request.param


@pytest.fixture(params=["ref", *accel.instruction_sets()])
def kernels(request):
    """Run a test on NumPy, and on C at each instruction set. `kernels.NAME` names the backend."""
    if request.param == "ref":
        yield ref
    else:
        with accel.use_instruction_set(request.param):
            yield accel


@pytest.fixture(scope="session")
def data():
    """The folder that holds `benchmarks/` and `planner-files/`."""
    folder = os.environ.get("DUELINE_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("DUELINE_DATA does not name the folder of public instances")
    return Path(folder).resolve()


def pytest_collection_modifyitems(items):
    """Mark the tests of the C kernels, which CI runs again under the sanitizers."""
    for item in items:
        parameters = getattr(getattr(item, "callspec", None), "params", {})
        imports_c = getattr(item.module, "accel", None) is accel
        if parameters.get("kernels") != "ref" and (imports_c or {"isa", "kernels"} & set(item.fixturenames)):
            item.add_marker("kernel")


@pytest.fixture(scope="module")
def browser():
    from playwright import sync_api

    path = os.environ.get("DUELINE_CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
    assert path, "There is no Chromium. Install it, or name it in DUELINE_CHROMIUM."
    sync_api.expect.set_options(timeout=30_000)
    with sync_api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path)
