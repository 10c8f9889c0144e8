import os
import platform
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

HERE = Path(__file__).parent
LIBC, VERSION = platform.libc_ver()
CAN_PRELOAD = LIBC == "glibc" and tuple(map(int, VERSION.split("."))) >= (2, 35) and shutil.which("cc")


@pytest.mark.slow
@pytest.mark.skipif(not CAN_PRELOAD, reason="failing.c needs a compiler and glibc 2.35")
def test_every_failed_allocation_in_c_is_a_memory_error_and_the_next_call_works(tmp_path):
    library = tmp_path / "failing.so"
    subprocess.run(["cc", "-shared", "-fPIC", "-o", library, HERE / "failing.c"], check=True)
    environment = os.environ | {"LD_PRELOAD": str(library)}
    command = [sys.executable, "-X", "faulthandler", HERE / "fail_each.py"]
    ran = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert ran.returncode == 0, ran.stderr
    assert {"descend", "build_ants", "search_subsets", "sublimation"} <= set(ran.stdout.splitlines())
