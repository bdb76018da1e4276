"""Runs the program that comes with the package."""

import json
import re
import signal
import subprocess
import sys
import tempfile
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from os import environ
from pathlib import Path
from typing import Any

from ._errors import Error, FaultError, InputError, ProgramError, warn

if sys.platform == "win32":
    PROGRAM = Path(__file__).parent / "bin" / "shopgap.exe"
    _OWN_GROUP, _INTERRUPT = subprocess.CREATE_NEW_PROCESS_GROUP, signal.CTRL_BREAK_EVENT
else:
    PROGRAM = Path(__file__).parent / "bin" / "shopgap"
    _OWN_GROUP, _INTERRUPT = 0, signal.SIGINT

_FAULT, _USAGE = 1, 2


@dataclass(frozen=True)
class Output:
    """What a command left behind. The complaint is its standard error without the warnings."""

    status: int
    stdout: str
    complaint: str
    interrupted: bool

    def error(self) -> Error | KeyboardInterrupt:
        """The exception for a command that failed."""
        if self.interrupted and self.status not in (_FAULT, _USAGE):
            return KeyboardInterrupt()
        kind = {_FAULT: FaultError, _USAGE: InputError}.get(self.status, ProgramError)
        return kind(self.complaint or f"the program ended with status {self.status}")

    def text(self) -> str:
        """Standard output, or an exception unless the command succeeded."""
        if self.status != 0:
            raise self.error()
        return self.stdout

    def verdict(self) -> Any:
        """The JSON of a command whose job is to find faults, so that finding one is no error."""
        return json.loads(self.stdout if self.status == _FAULT else self.text())


def run(
    command: str,
    flags: Sequence[str],
    arguments: Sequence[str] = (),
    stdin: str = "",
    variables: Mapping[str, str] | None = None,
    searches: bool = False,
    silenced: str | None = None,
) -> Output:
    """Runs a command to its end, and turns its warnings into Python's.

    A command that searches has something to show after an interrupt. For any other, the interrupt is raised.
    Warnings that hold the text `silenced` are dropped.
    """
    # Files need no reader, so an interrupt cannot come between reading some output and keeping it.
    with tempfile.TemporaryFile() as given, tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        given.write(stdin.encode())
        given.seek(0)
        try:
            # A second signal ends the program at once. In a group of its own, it gets only the one that we pass on.
            process = subprocess.Popen(
                [PROGRAM, command, *flags, "--", *arguments],
                stdin=given,
                stdout=out,
                stderr=err,
                env={**environ, **(variables or {})},
                start_new_session=True,
                creationflags=_OWN_GROUP,
            )
        except OSError as error:
            raise ProgramError(f"the program does not start: {error}") from error
        interrupted = _finish(process)
        if interrupted and not searches:
            raise KeyboardInterrupt
        out.seek(0)
        err.seek(0)
        return Output(process.returncode, out.read().decode(), _complaint(err.read(), silenced), interrupted)


def _finish(process: "subprocess.Popen[bytes]") -> bool:
    """Passes on the first interrupt, and reports whether there was one. A second one is raised."""
    try:
        try:
            _wait(process)
            return False
        except KeyboardInterrupt:
            process.send_signal(_INTERRUPT)
            _wait(process)
            return True
    finally:
        process.kill()
        process.wait()


def _wait(process: "subprocess.Popen[bytes]") -> None:
    # An endless wait would miss an interrupt that comes without a signal, as a notebook's does on Windows.
    while process.returncode is None:
        with suppress(subprocess.TimeoutExpired):
            process.wait(0.05)


def _complaint(stderr: bytes, silenced: str | None) -> str:
    parts = []
    for part in re.split(r"(?m)^(?=(?:warning|fault|shopgap): )", stderr.decode(errors="replace")):
        if not part.startswith("warning: "):
            parts.append(re.sub(r'(?m)^See "shopgap .*--help"\.$', "", part.removeprefix("shopgap: ")))
        elif silenced is None or silenced not in part:
            warn(part.removeprefix("warning: ").strip())
    return "".join(parts).strip()


def expect(document: Any, version: str) -> Any:
    """Returns a document of the program, if it has the format that this package reads."""
    if document.get("format") != version:
        raise ProgramError(f"found the format {document.get('format')!r}, expected {version!r}")
    return document
