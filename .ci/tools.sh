# What .ci/wheels, .ci/windows and .ci/release share. They source this file.
#
# They work in a folder that is removed afterwards. Name one in DUELINE_WORK to keep it, and with it all that
# was downloaded and compiled.
repository=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
if [ -n "${DUELINE_WORK:-}" ]; then
    mkdir -p "$DUELINE_WORK"
    work=$(cd "$DUELINE_WORK" && pwd)
    clean_up() { :; }
else
    work=$(mktemp -d)
    clean_up() { rm -rf "$work"; }
fi
trap clean_up EXIT
tools=$work/tools/bin
export DUELINE_WORK=$work ZIG_GLOBAL_CACHE_DIR=$work/zig ZIG_LOCAL_CACHE_DIR=$work/zig
export PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_QUIET=2 DUELINE_STRICT=1 DUELINE_BUILD_ISA=all
unset PYTHONDONTWRITEBYTECODE # or every process compiles its imports anew

TEST_TOOLS=('setuptools>=77' pytest pytest-xdist hypothesis psutil pandas polars openpyxl xlwt playwright)

fail() { echo "$*" >&2 && exit 1; }

# Install those of these Debian packages that are missing.
debian() {
    if [ "$(dpkg-query --show --showformat '${Status}\n' "$@" 2>/dev/null | grep -c 'ok installed')" != $# ]; then
        apt-get update -qq
        DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "$@" >/dev/null
    fi
}

# Unpack conda-forge's packages for a platform into a folder, unless that was done before.
conda_forge() {
    local folder=$1 platform=$2
    command -v micromamba >/dev/null || fail "This needs micromamba, to get Python for $platform. Install it first."
    if [ ! -e "$folder/.complete" ]; then
        rm -rf "$folder"
        micromamba create --quiet --yes --prefix "$folder" --platform "$platform" --channel conda-forge "${@:3}"
        touch "$folder/.complete"
    fi
}

# Print what the build requires on any system, one to a line.
build_requirements() {
    python3 -c '
import sys, tomllib
for each in tomllib.load(sys.stdin.buffer)["build-system"]["requires"]:
    print(each.partition(";")[0])' <"$repository/pyproject.toml"
}

# What Linux says that this CPU can run, in the words of `dueline verify`.
sets_of_this_cpu() {
    if grep -qw avx512vl /proc/cpuinfo; then printf 'avx512, '; fi
    if grep -qw avx2 /proc/cpuinfo; then printf 'avx2, '; fi
    echo portable
}

install_wheel() { "$tools/uv" pip install --quiet "$@"; }

# Run each named check, and stop at the first that fails.
run_checks() {
    for check; do
        declare -F "check_$check" >/dev/null || fail "There is no check named $check."
    done
    for check; do
        printf '\n== %s (at %d s)\n' "$check" "$SECONDS"
        ("check_$check")
    done
    printf '\nPassed in %d s: %s\n' "$SECONDS" "$*"
}

if [ ! -x "$tools/uv" ]; then
    python3 -m venv "$work/tools"
    "$tools/pip" install --no-compile uv
fi
build_requirements | install_wheel --python "$tools/python" --requirements - 'pip>=25' build twine abi3audit auditwheel
