"""Prints the licences of the libraries in the program, for the systems named: python3 licences.py linux darwin"""

import os
import subprocess
import sys
from collections.abc import Iterable
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]

# Of FreeType's two licences we take its own, which asks for this credit.
FREETYPE_CREDIT = """
shopgap uses it under the FreeType License, and is based in part on the work of the FreeType Team.

Portions of this software are copyright © 2010 The FreeType Project (www.freetype.org). All rights reserved.
"""


def licences(systems: Iterable[str]) -> bytes:
    """The program holds the code of its dependencies, so their licences go with it."""
    template = "{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}"
    command = ["go", "list", "-deps", "-f", template, "./cmd/shopgap"]
    modules: set[str] = set()
    for system in systems:
        environment = os.environ | {"GOOS": system, "CGO_ENABLED": "0"}
        modules.update(subprocess.check_output(command, cwd=ROOT, env=environment, encoding="utf-8").splitlines())
    text = b""
    for line in sorted(modules - {""}):
        module, folder = line.split(" ", 1)
        text += f"\n==== {module}\n\n".encode()
        for file in sorted(Path(folder).iterdir()):
            if file.is_file() and file.name.lower().startswith(("licence", "license", "copying", "notice")):
                text += file.read_bytes()
        if module == "github.com/golang/freetype":
            text += (FREETYPE_CREDIT + Path(folder, "licenses", "ftl.txt").read_text(encoding="latin-1")).encode()
    return text


if __name__ == "__main__":
    sys.stdout.buffer.write(licences(sys.argv[1:]))
