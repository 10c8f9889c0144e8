"""Press Ctrl-C for another process, as its terminal would on each system."""

import os
import signal
import subprocess
import sys

# Options for Popen. A shell may have started the tests with Ctrl-C ignored, which a child would inherit.
if os.name == "nt":
    IN_ITS_OWN_TERMINAL = {"creationflags": subprocess.CREATE_NO_WINDOW}
else:
    IN_ITS_OWN_TERMINAL = {
        "start_new_session": True,
        "preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    }

# Windows takes a Ctrl-C only from a process that is in the same console.
_AT_THE_CONSOLE = """
import ctypes, sys
kernel = ctypes.windll.kernel32
kernel.FreeConsole()
assert kernel.AttachConsole(int(sys.argv[1])) and kernel.SetConsoleCtrlHandler(None, True)
for _ in range(int(sys.argv[2])):
    assert kernel.GenerateConsoleCtrlEvent(0, 0)
"""


def press_ctrl_c(process, times=1):
    """Interrupt a process that was started `IN_ITS_OWN_TERMINAL`, and all its children."""
    if os.name == "nt":
        command = [sys.executable, "-c", _AT_THE_CONSOLE, str(process.pid), str(times)]
        subprocess.run(command, capture_output=True, check=True, creationflags=subprocess.DETACHED_PROCESS)
    else:
        for _ in range(times):
            os.killpg(process.pid, signal.SIGINT)
