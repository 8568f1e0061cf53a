"""`python -m tensite` is the command-line tool."""

import os
import signal
import subprocess
import sys

from ._tool import executable

if sys.platform == "win32":
    # Windows cannot replace a process. The tool gets Ctrl-C from the console, and saves what it has.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call([executable(), *sys.argv[1:]]))
else:
    os.execv(executable(), [executable(), *sys.argv[1:]])
