"""Lets the program call functions in this process. internal/study/outside/function.go is the other side."""

import contextvars
import json
import secrets
import select
import socket
import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from typing import Any

from ._call import Call, Function
from ._instance import Instance

_FORMAT = "shopgap-call/1"
_POLL_SECONDS = 0.02


@contextmanager
def hosting(functions: Mapping[str, Function]) -> Iterator[dict[str, str]]:
    """Serves one call at a time, and yields the environment that tells the program where."""
    if not functions:
        yield {}
        return
    with socket.create_server(("127.0.0.1", 0)) as listener:
        host = _Host(listener, functions)
        # The functions see the caller's context variables, such as NumPy's error state.
        thread = threading.Thread(target=contextvars.copy_context().run, args=[host.serve], daemon=True)
        thread.start()
        try:
            yield {"SHOPGAP_HOST": f"{listener.getsockname()[1]} {host.token}"}
        finally:
            host.closing.set()
            thread.join()


class _Host:
    def __init__(self, listener: socket.socket, functions: Mapping[str, Function]) -> None:
        self._listener, self._functions = listener, functions
        # Any user of this machine can connect, but only the program has this.
        self.token = secrets.token_hex(16)
        self.closing = threading.Event()

    def serve(self) -> None:
        self._listener.settimeout(_POLL_SECONDS)
        # Closing the listener tells the program if this thread should fail.
        with self._listener:
            while not self.closing.is_set():
                # The wait ends with a timeout, and the program hangs up when it is interrupted.
                with suppress(OSError), self._listener.accept()[0] as connection:
                    request = self._receive(connection)
                    if request is not None:
                        reply = {"format": _FORMAT} | self._call(request, connection)
                        connection.sendall(json.dumps(reply).encode())

    def _receive(self, connection: socket.socket) -> Any:
        """The request, or None if it is not the program's."""
        connection.settimeout(10)
        start = f'{{"format":"{_FORMAT}","token":"{self.token}"'.encode()
        with connection.makefile("rb") as stream:
            if not secrets.compare_digest(stream.read(len(start)), start):
                return None
            line = stream.readline()
        return json.loads(start + line) if line.endswith(b"\n") else None

    def _call(self, request: Any, connection: socket.socket) -> dict[str, Any]:
        seconds, grace = request["seconds"], request["grace"]
        instance = Instance(json.dumps(request["instance"]))
        call = Call(self._functions[request["name"]], instance, request["seed"], seconds, request["trace"])
        began, cpu_began = time.perf_counter(), time.process_time()
        call.start()
        while call.is_alive() and time.perf_counter() - began <= seconds + grace and not _hung_up(connection):
            call.join(_POLL_SECONDS)
        spent = {"seconds": time.perf_counter() - began, "cpu_seconds": time.process_time() - cpu_began}
        if not call.is_alive() and spent["seconds"] <= seconds + grace:
            return call.reply | spent
        message = f"no answer after the time limit of {seconds:g} s and a grace of {grace:g} s\n{call.where()}"
        call.give_up()
        return {"fault": "timeout", "message": message.strip()} | spent


def _hung_up(connection: socket.socket) -> bool:
    """The program sends nothing after its request, so only its end makes the connection readable."""
    return bool(select.select([connection], [], [], 0)[0])
