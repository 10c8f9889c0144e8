"""Map `ref/` and `accel/` into the package, and build the C kernels once per instruction set.

Without a working compiler the install goes on and dueline runs on NumPy. Set DUELINE_STRICT=1 to make
that, and any compiler warning, an error. DUELINE_SANITIZE=1 builds with AddressSanitizer and
UndefinedBehaviorSanitizer, and checks the invariants.

The portable set and this CPU's widest are built, unless DUELINE_BUILD_ISA is `all`, as for a wheel that
others will use, or names a set.

The kernels need gcc or clang. On Windows, and for another system named in DUELINE_TARGET, they are built by
the clang in the `ziglang` package. `.ci/wheels` builds every wheel in that way.
"""

import os
import re
import subprocess
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from cffi import FFI
from setuptools import Extension, find_packages, setup
from setuptools.command.build_ext import build_ext
from setuptools.errors import CompileError

SOURCES = Path("csrc")
STRICT = os.environ.get("DUELINE_STRICT") == "1"
WANTED = os.environ.get("DUELINE_BUILD_ISA", "").strip().lower() or "host"

# Each wheel's platform tag, and zig's name for the oldest system that the tag promises.
TARGETS = {
    "win_amd64": "x86_64-windows-gnu",
    "manylinux_2_17_x86_64": "x86_64-linux-gnu.2.17",
    "manylinux_2_17_aarch64": "aarch64-linux-gnu.2.17",
    "musllinux_1_2_x86_64": "x86_64-linux-musl",
    "musllinux_1_2_aarch64": "aarch64-linux-musl",
    "macosx_11_0_x86_64": "x86_64-macos.11.0",
    "macosx_11_0_arm64": "aarch64-macos.11.0",
}
TARGET = os.environ.get("DUELINE_TARGET", "")
if TARGET and TARGET not in TARGETS:
    raise SystemExit(f"DUELINE_TARGET is {TARGET!r}. Give one of {', '.join(TARGETS)}.")
# The Python to build for: this one, or a folder that holds the target's.
PYTHON = Path(os.environ.get("DUELINE_TARGET_PYTHON", "") if TARGET else sys.base_prefix)
if TARGET and not any(PYTHON.glob("include/**/Python.h")):
    raise SystemExit(f"Set DUELINE_TARGET_PYTHON to a folder that holds Python 3.11 for {TARGET}.")
PLATFORM = TARGET or re.sub("[-.]", "_", sysconfig.get_platform())
WITH_ZIG = bool(TARGET) or PLATFORM == "win_amd64"

# Free-threaded Python has no stable ABI, so a build for it serves that version alone.
ABI3 = bool(TARGET) or not sysconfig.get_config_var("Py_GIL_DISABLED")

# Fused multiply-adds would round differently from NumPy, and the backends must agree.
FLAGS = ["-std=gnu11", "-O3", "-g0", "-ffp-contract=off", "-fvisibility=hidden"]
WARNINGS = ["-Wall", "-Wextra", "-Wshadow", *(["-Werror"] if STRICT else [])]
SANITIZERS = []
if os.environ.get("DUELINE_SANITIZE") == "1":
    # Python's own flags make signed overflow wrap, which would hide it.
    SANITIZERS = ["-fsanitize=address,undefined", "-fno-sanitize-recover=all", "-fno-wrapv", "-Og", "-g1"]
    FLAGS.append("-DDL_CHECKED")

# The lanes are vectors already, so -O3 would only take longer to compile them.
LANE_FLAGS = ["-fwrapv", *([] if SANITIZERS else ["-O2"])]

AVX2 = ["avx2", "bmi", "bmi2", "popcnt"]
# Each instruction set's register in bytes, and what it needs of the CPU. The narrowest is first.
INSTRUCTION_SETS = {
    "portable": (16, []),
    "avx2": (32, AVX2),
    "avx512": (64, [*AVX2, "avx512f", "avx512bw", "avx512dq", "avx512vl"]),
}
if WANTED not in (CHOICES := ["host", "all", *INSTRUCTION_SETS]):
    raise SystemExit(f"DUELINE_BUILD_ISA is {WANTED!r}. Give one of {', '.join(CHOICES)}.")


def host_macros(compiler: list[str]) -> list[str]:
    """Return the words of the macros that the compiler defines for this CPU, or none if it cannot tell."""
    command = [*compiler, "-march=native", "-dM", "-E", "-x", "c", "-"]
    try:
        return subprocess.run(command, input="", capture_output=True, text=True, check=True).stdout.split()
    except (OSError, subprocess.CalledProcessError):
        return []


def sets_to_build(compiler: list[str]) -> list[str]:
    """Return the portable set, and those that DUELINE_BUILD_ISA asks for or else this CPU's widest."""
    if not PLATFORM.endswith(("x86_64", "amd64", "universal2")):
        return ["portable"]
    wanted = [WANTED]
    if WANTED == "host" and not TARGET and (macros := host_macros(compiler)):
        wanted = [
            name
            for name, (_, needs) in INSTRUCTION_SETS.items()
            if all(f"__{need.upper()}__" in macros for need in needs)
        ][-1:]
    elif WANTED in ("host", "all"):
        wanted = list(INSTRUCTION_SETS)
    return list(dict.fromkeys(["portable", *wanted]))


def sources(*suffixes: str) -> list[Path]:
    """Return the C files with just these suffixes, which say how often a file is compiled."""
    return sorted(file for file in SOURCES.rglob("*.c") if tuple(file.suffixes) == suffixes)


def set_flags(name: str) -> list[str]:
    """Return the flags that choose an instruction set."""
    size, needs = INSTRUCTION_SETS[name]
    flags = [f"-DDL_VECTOR_BYTES={size}", *(f"-m{need}" for need in needs)]
    if PLATFORM.endswith("universal2"):
        # One command compiles for both processors. ARM gets portable code by this name, and never runs it.
        flags = [word for flag in flags for word in ("-Xarch_x86_64", flag)]
        flags += ["-Xarch_arm64", "-DDL_VECTOR_BYTES=16", "-Wno-unused-command-line-argument"]
    return [f"-DDL_ISA={name}", *flags]


def compilations(sets: list[str]) -> list[tuple[Path, str, list[str]]]:
    """Return each source file with the name and flags of each build of it."""
    built = [f"-DDL_HAS_{name.upper()}={int(name in sets)}" for name in INSTRUCTION_SETS]
    plan = [(source, "plain", built) for source in sources(".c")]
    for name in sets:
        flags = [*built, *set_flags(name)]
        # This CPU will run a wider set, so the portable one is a spare, and -O1 halves its compiling.
        spare = (
            ["-O1"] if name == "portable" and WANTED == "host" and len(sets) == 2 and not SANITIZERS else []
        )
        plan += [(source, name, flags + spare) for source in sources(".vector", ".c")]
        for bits in (32, 64):
            lanes = [*flags, f"-DDL_LANE_BITS={bits}", *LANE_FLAGS, *spare]
            plan += [(source, f"{name}-{bits}", lanes) for source in sources(".lanes", ".c")]
    return plan


def declarations() -> str:
    """Return the public header as cffi wants it: its parts in order, with no preprocessor lines."""
    parts = re.findall(r'#include "(.+)"', (SOURCES / "dueline.h").read_text(encoding="utf-8"))
    text = "\n".join((SOURCES / part).read_text(encoding="utf-8") for part in parts)
    callbacks = "int dl_poll_python(void); int dl_ask_python(void *, int32_t, int32_t, double, int32_t);"
    return re.sub(r"(?m)^#.*$", "", text) + f'\nextern "Python" {{ {callbacks} }}'


class BuildKernels(build_ext):
    def build_extension(self, ext: Extension) -> None:
        # If this build fails, kernels left by an earlier one must not be packed with newer Python code.
        Path(self.get_ext_fullpath(ext.name)).unlink(missing_ok=True)
        binding = Path(self.build_temp, "binding.c")
        binding.parent.mkdir(parents=True, exist_ok=True)
        ffi = FFI()
        ffi.cdef(declarations())
        ffi.set_source(ext.name, '#include "dueline.h"', compiler_verbose=False)
        ffi.emit_c_code(str(binding))
        plan = compilations(sets_to_build(self.compiler_command()))
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            objects = list(pool.map(lambda step: self.compile_one(*step), plan))
        self.link(ext, binding, objects)

    def compiler_command(self) -> list[str]:
        return getattr(self.compiler, "compiler_so", ["cc"])

    def compile_one(self, source: Path, build: str, flags: list[str]) -> str:
        return self.compiler.compile(
            [str(source)],
            output_dir=str(Path(self.build_temp, build)),
            include_dirs=[str(SOURCES)],
            # conda's Python may ask for -flto, which leaves all the compiling to the link, on one core.
            extra_postargs=[*FLAGS, "-pthread", "-fno-lto", *WARNINGS, *SANITIZERS, *flags],
        )[0]

    def link(self, ext: Extension, binding: Path, objects: list[str]) -> None:
        ext.sources, ext.extra_objects = [str(binding)], objects
        self.force = True
        super().build_extension(ext)


class BuildKernelsWithZig(BuildKernels):
    """Microsoft's compiler has no vector types, and MinGW's gcc misaligns AVX values on the stack."""

    def get_ext_filename(self, fullname: str) -> str:
        if not TARGET:
            return super().get_ext_filename(fullname)
        return str(Path(*fullname.split("."))) + (".pyd" if TARGET.startswith("win") else ".abi3.so")

    def compiler_command(self) -> list[str]:
        return [sys.executable, "-m", "ziglang", "cc"]

    def zig(self, output: Path, *arguments: str) -> str:
        output.parent.mkdir(parents=True, exist_ok=True)
        # With a target named, zig assumes no more of the CPU than every such system has.
        command = [*self.compiler_command(), "-target", TARGETS[PLATFORM], "-DNDEBUG", f"-I{SOURCES}"]
        if subprocess.run([*command, *arguments, "-o", str(output)], check=False).returncode:
            raise CompileError(f"zig could not build {output}")
        return str(output)

    def compile_one(self, source: Path, build: str, flags: list[str]) -> str:
        output = Path(self.build_temp, build, source).with_suffix(".o")
        # zig would turn -O3 into -O2, and keep a register for the frame pointer.
        level = [flag for flag in FLAGS + flags if flag.startswith("-O")][-1]
        speed = ["-Xclang", level, "-fomit-frame-pointer"]
        return self.zig(output, "-c", str(source), "-fPIC", *FLAGS, *WARNINGS, *flags, *speed)

    def link(self, ext: Extension, binding: Path, objects: list[str]) -> None:
        headers = next(PYTHON.glob("include/**/Python.h")).parent
        flags = [f"-I{headers}", *(f"-D{name}={value}" for name, value in ext.define_macros), "-O2", "-g0"]
        objects = [self.zig(binding.with_suffix(".o"), "-c", str(binding), "-fPIC", *flags), *objects]
        if PLATFORM.startswith("win"):
            library = "python3" if ABI3 else "python{}{}t".format(*sys.version_info)
            objects.append(str(PYTHON / "libs" / f"{library}.lib"))
        elif PLATFORM.startswith("macosx"):
            objects += ["-undefined", "dynamic_lookup"]  # Python's own functions, which it lends at run time
        # Linked aside, since Windows' linker leaves an import library beside its output.
        packed = Path(self.get_ext_fullpath(ext.name))
        linked = self.zig(Path(self.build_temp, packed.name), "-shared", "-O2", "-s", *objects)
        self.mkpath(str(packed.parent))
        self.copy_file(linked, str(packed))


setup(
    package_dir={"dueline": "src/dueline", "dueline.ref": "ref", "dueline.accel": "accel"},
    packages=[
        *find_packages("src"),
        *(f"dueline.{name}" for name in find_packages(include=["ref", "ref.*", "accel", "accel.*"])),
    ],
    package_data={
        "": ["py.typed"],
        "dueline.board": ["page/*", "plant.xlsx"],
        "dueline.report": ["templates/*"],
        "dueline.bench.papers": ["templates/*"],
    },
    ext_modules=[
        Extension(
            "dueline.accel._kernels",
            sources=[],
            include_dirs=[str(SOURCES)],
            define_macros=[("Py_LIMITED_API", "0x030B0000") if ABI3 else ("Py_GIL_DISABLED", "1")],
            extra_compile_args=["-O1", "-g0"],
            extra_link_args=["-pthread", *SANITIZERS],
            libraries=["m"],
            py_limited_api=ABI3,
            optional=not STRICT,
        )
    ],
    cmdclass={"build_ext": BuildKernelsWithZig if WITH_ZIG else BuildKernels},
    options={
        "bdist_wheel": {"py_limited_api": ABI3 and "cp311"} | ({"plat_name": TARGET} if TARGET else {}),
        # Or one target's kernels would be packed into the next one's wheel.
        "build": {"build_base": str(Path("build", TARGET))},
    },
)
