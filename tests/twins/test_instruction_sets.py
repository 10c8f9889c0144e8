"""Which instruction sets a build has, and what is said of those that it lacks."""

import runpy
import sys
import sysconfig
from pathlib import Path

import numpy as np
import pytest

from dueline import BackendError, accel
from dueline.accel import instructions
from dueline.cli import main

SETUP = Path(__file__).parents[2] / "setup.py"
HASWELL = "__SSE2__ __AVX2__ __BMI__ __BMI2__ __POPCNT__"
SKYLAKE = f"{HASWELL} __AVX512F__ __AVX512BW__ __AVX512DQ__ __AVX512VL__"
ALL = ["portable", "avx2", "avx512"]


@pytest.fixture
def given_to_setup(monkeypatch):
    given = {}
    monkeypatch.setattr(pytest.importorskip("setuptools"), "setup", given.update)
    return given


@pytest.fixture
def sets_to_build(monkeypatch, given_to_setup):
    def choose(wanted, macros, platform="linux-x86_64"):
        monkeypatch.setenv("DUELINE_BUILD_ISA", wanted)
        monkeypatch.setattr(sysconfig, "get_platform", lambda: platform)
        script = runpy.run_path(str(SETUP))
        compiler = [sys.executable, "-c", f"print({macros!r})" if macros else "raise SystemExit(1)"]
        return script["sets_to_build"](compiler)

    return choose


@pytest.mark.parametrize(
    ("wanted", "macros", "expected"),
    [
        ("", "__SSE2__", ["portable"]),
        ("", HASWELL, ["portable", "avx2"]),
        ("", f"{HASWELL} __AVX512F__", ["portable", "avx2"]),
        ("", SKYLAKE, ["portable", "avx512"]),
        ("", None, ALL),
        (" All", HASWELL, ALL),
        ("avx2", SKYLAKE, ["portable", "avx2"]),
    ],
)
def test_a_build_has_the_portable_set_and_those_asked_for(sets_to_build, wanted, macros, expected):
    assert sets_to_build(wanted, macros) == expected


@pytest.mark.parametrize("platform", ["linux-aarch64", "macosx-11.0-arm64", "win-arm64"])
def test_only_x86_has_other_sets(sets_to_build, platform):
    assert sets_to_build("all", SKYLAKE, platform) == ["portable"]


@pytest.mark.parametrize("platform", ["win-amd64", "macosx-10.9-universal2", "macosx-11.0-x86_64"])
def test_x86_has_them_by_any_name(sets_to_build, platform):
    assert sets_to_build("all", HASWELL, platform) == ALL


@pytest.mark.parametrize(("free_threaded", "tag"), [(0, "cp311"), (1, False)])
def test_only_free_threaded_python_goes_without_the_stable_abi(
    given_to_setup, monkeypatch, free_threaded, tag
):
    monkeypatch.setitem(sysconfig.get_config_vars(), "Py_GIL_DISABLED", free_threaded)
    runpy.run_path(str(SETUP))
    assert given_to_setup["options"]["bdist_wheel"]["py_limited_api"] == tag
    assert ("Py_LIMITED_API" in dict(given_to_setup["ext_modules"][0].define_macros)) == bool(tag)


def test_the_kernels_find_in_the_cpu_what_numpy_does():
    core = np._core if np.lib.NumpyVersion(np.__version__) >= "2.0.0" else np.core
    has = core._multiarray_umath.__cpu_features__
    found = {"avx512": has["AVX512_SKX"], "avx2": has["AVX2"], "portable": True}
    assert tuple(filter(found.get, found)) == instructions.ON_THIS_CPU


def test_an_unknown_set_stops_the_build(sets_to_build):
    with pytest.raises(SystemExit, match="DUELINE_BUILD_ISA is 'sse'"):
        sets_to_build("sse", HASWELL)


@pytest.fixture
def built_elsewhere(monkeypatch):
    monkeypatch.setattr(instructions, "BUILT", ("avx512", "portable"))
    monkeypatch.setattr(instructions, "ON_THIS_CPU", ("avx2", "portable"))
    monkeypatch.setattr(instructions, "_USABLE", ("portable",))
    monkeypatch.setattr(instructions, "_FROM_ENVIRONMENT", "portable")


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("avx512", "CPU cannot run"),
        ("avx2", "built without.*DUELINE_BUILD_ISA=all"),
        ("sse", "does not know"),
    ],
)
def test_a_refused_set_names_its_cause(built_elsewhere, monkeypatch, name, cause):
    monkeypatch.setattr(instructions, "_FROM_ENVIRONMENT", name)
    with pytest.raises(BackendError, match=f"DUELINE_ISA is '{name}'.*{cause}"):
        accel.instruction_set()


def test_verify_tells_the_sets_of_the_install_from_those_of_the_cpu(built_elsewhere, capsys):
    assert main(["verify", "--seed", "2", "--instances", "1"]) == 0
    install, cpu, advice = capsys.readouterr().out.splitlines()[:3]
    assert (install, cpu) == ("This install has: avx512, portable", "This CPU can run: avx2, portable")
    assert advice.startswith("To use avx2")
