"""Imports run one way, inside functions too."""

import ast
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PACKAGE = ROOT / "src" / "dueline"

# Each part may import only those on later rows.
LAYERS = [
    {"cli"},
    {"board", "bench", "verifying"},
    {"report"},
    {"files"},
    {"solving"},
    {"methods"},
    {"backends"},
    {"accel"},
    {"ref"},
    {"model"},
    {"kernel_args"},
    {"base", "stop"},
]
DEPTH = {part: depth for depth, parts in enumerate(LAYERS) for part in parts}
IN_WHOLE_NUMBERS = {"methods", "backends", "accel", "ref"}  # these never see the user's own numbers
FOLDERS = {
    folder.name: folder
    for folder in [*PACKAGE.iterdir(), ROOT / "ref", ROOT / "accel"]
    if (folder / "__init__.py").exists()
}


def parts_imported_by(source):
    """Return the parts of dueline that some code imports. "" is the package itself."""
    names = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, "a relative import"
            names += [f"{node.module}.{alias.name}" for alias in node.names]
    paths = [[*name.split("."), ""] for name in names]
    return {path[1] if path[1] in DEPTH else "" for path in paths if path[0] == "dueline"}


def forbidden(part, source):
    allowed = {other for other in DEPTH if DEPTH[other] > DEPTH[part]} | {part}
    if part in IN_WHOLE_NUMBERS:
        allowed -= {"model"}
    if DEPTH[part] <= DEPTH["bench"]:
        allowed |= {""}  # the top layers use the public functions, as any program would
    return parts_imported_by(source) - allowed


@pytest.mark.parametrize("part", sorted(FOLDERS))
def test_a_part_imports_only_those_below_it(part):
    files = FOLDERS[part].rglob("*.py")
    found = {file.name: forbidden(part, file.read_text(encoding="utf-8")) for file in files}
    assert {name: parts for name, parts in found.items() if parts} == {}


def test_an_import_inside_a_function_is_seen():
    assert forbidden("model", "def save():\n    from dueline.report import saving") == {"report"}
    assert forbidden("methods", "from dueline import Problem, model") == {"", "model"}


def test_few_modules_lie_loose():
    assert {file.stem for file in PACKAGE.glob("*.py")} == {"__init__", "__main__", "colony", "stop"}


C_SOURCES = ROOT / "csrc"
C_FILES = {file.relative_to(C_SOURCES).as_posix(): file for file in C_SOURCES.rglob("*.[ch]")}

# Each folder may include only those on later rows. "scan" is the files that lie directly in it.
C_LAYERS = [
    {"search/annealing"},
    {"search"},
    {"scan/lines"},
    {"scan/rules"},
    {"scan/waiting", "scan/plain"},
    {"scan"},
    {"ants", "beam", "dispatch", "bounds", "sublimation"},
    {"model/shop"},
    {"model"},
    {"base"},
    {"api"},
]
C_DEPTH = {folder: depth for depth, folders in enumerate(C_LAYERS) for folder in folders}
ON_THEIR_OWN = {"ants", "beam", "dispatch", "bounds", "sublimation"}  # no other folder includes these
SEAM = {"search/move.h", "search/scanner.h"}  # what a scanner is


def forbidden_includes(folder, source):
    allowed = {other for other in C_DEPTH if C_DEPTH[other] > C_DEPTH[folder]} - ON_THEIR_OWN | {folder}
    headers = set(re.findall(r'#\s*include\s*"(.+)"', source))
    if folder.startswith("scan"):
        headers -= SEAM
    return {header for header in headers if header.rpartition("/")[0] not in allowed}


def test_c_includes_only_the_folders_below_it():
    found = {
        name: forbidden_includes(name.rpartition("/")[0], file.read_text(encoding="utf-8"))
        for name, file in C_FILES.items()
        if "/" in name
    }
    assert "search/descent.c" in found
    assert {name: headers for name, headers in found.items() if headers} == {}


@pytest.mark.parametrize(
    ("folder", "header"),
    [
        ("base", "model/cost.h"),
        ("scan/waiting", "scan/rules/prompt.h"),
        ("scan/waiting", "scan/plain/layout.h"),
        ("scan/plain", "search/descent.h"),
        ("ants", "search/move.h"),
        ("search", "bounds/network.h"),
        ("model", "../search/move.h"),
    ],
)
def test_an_include_against_the_order_is_seen(folder, header):
    assert forbidden_includes(folder, f'#include "api/model.h"\n#include "{header}"') == {header}


def test_few_c_files_lie_loose():
    assert 0 < len([name for name in C_FILES if "/" not in name]) <= 4
