"""The command line: "shopgap", or "python -m shopgap"."""

import os
import signal
import subprocess
import sys

from ._program import PROGRAM


def main() -> None:
    arguments = [str(PROGRAM), *sys.argv[1:]]
    if sys.platform == "win32":
        # Windows cannot replace a process. The program hears Ctrl-C too, and has a result to print.
        signal.signal(signal.SIGINT, lambda *_: None)
        sys.exit(subprocess.call(arguments))
    os.execv(PROGRAM, arguments)


if __name__ == "__main__":
    main()
