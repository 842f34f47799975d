"""One ndnlab process, and the protocol with it."""

from __future__ import annotations

import json
import os
import shutil
import subprocess
import sys
import threading
from typing import IO, Iterator, Mapping, Sequence, cast

from ._schemes import Scheme, declare
from ._views import Message


class LabError(Exception):
    """ndnlab refused the lab, or could not finish it."""


def executable() -> str:
    """Find ndnlab: by the variable NDNLAB, on the PATH, or where go install puts it."""
    if named := os.environ.get("NDNLAB"):
        if found := shutil.which(named):
            return found
        raise LabError(f"NDNLAB is {named!r}, which is no executable; correct it or unset it")
    folders = [os.environ.get("GOBIN"), os.path.join(os.environ.get("GOPATH") or os.path.expanduser("~/go"), "bin")]
    if found := shutil.which("ndnlab") or shutil.which("ndnlab", path=os.pathsep.join(filter(None, folders))):
        return found
    raise LabError(
        "the ndnlab executable was not found; run 'go install ./cmd/ndnlab' in a checkout of ndnlab, "
        "or set the variable NDNLAB to its path"
    )


class Process:
    """A run whose schemes are here. Close it."""

    def __init__(self, args: Sequence[str], schemes: Mapping[str, type[Scheme]], quiet: bool) -> None:
        hello = json.dumps({"protocol": 1, "schemes": [declare(name, scheme) for name, scheme in schemes.items()]})
        self.result: Message | None = None
        self._schemes = schemes
        self._instances: dict[int, Scheme] = {}
        self._said: list[str] = []
        pipe = subprocess.PIPE
        self._child = subprocess.Popen([executable(), "run", "--bridge", *args], stdin=pipe, stdout=pipe, stderr=pipe)
        self._input = cast(IO[bytes], self._child.stdin)
        self._listener = threading.Thread(target=self._listen, args=(cast(IO[bytes], self._child.stderr), self._said, quiet))
        self._listener.daemon = True
        self._listener.start()
        self._write(hello.encode() + b"\n")

    @staticmethod
    def _listen(stream: IO[bytes], said: list[str], quiet: bool) -> None:
        with stream:
            for raw in stream:
                line = raw.decode(errors="replace")
                if said or line.startswith("ndnlab: "):
                    said.append(line)
                # The folder that it saves in may be a temporary one.
                elif not quiet and line.strip() and not line.startswith("Saved"):
                    sys.stderr.write(line)

    def _write(self, line: bytes) -> None:
        try:
            self._input.write(line)
            self._input.flush()
        except OSError:
            pass  # it has ended, and messages says why

    def answer(self, value: object) -> None:
        if isinstance(value, bool):
            self._write(b"true\n" if value else b"false\n")
        else:
            self._write(json.dumps(value, allow_nan=False).encode() + b"\n")

    def messages(self) -> Iterator[tuple[Scheme, Message]]:
        """Yield each message with the instance that it is for, until the result has come."""
        decode = json.JSONDecoder().raw_decode
        for line in cast(IO[bytes], self._child.stdout):
            m: Message = decode(line.decode())[0]
            on = m["on"]
            if on == "run":
                self._instances.clear()
            elif on == "result":
                self.result = m["result"]
            elif on == "start":
                kind = self._schemes[m["scheme"]]
                scheme = self._instances[m["id"]] = kind.__new__(kind)
                scheme._start(m)
                kind.__init__(scheme)
            else:
                scheme = self._instances[m["id"]]
                scheme.router.now = m["now"] / 1e9
                yield scheme, m
        status = self._child.wait()
        self._listener.join()
        if status != 0 or self.result is None:
            raise LabError("".join(self._said).strip().removeprefix("ndnlab: ") or f"ndnlab ended with the status {status}")

    def deliver(self, scheme: Scheme, m: Message) -> None:
        """Call the scheme, and send its answer if the message is a question."""
        answer = getattr(scheme, "_on_" + m["on"])(m)
        if answer is not None:
            self.answer(answer)

    def close(self) -> None:
        """End the run, and wait until ndnlab has removed whatever it started."""
        output = cast(IO[bytes], self._child.stdout)
        if self._child.poll() is None:
            self._child.terminate()
        try:
            self._input.close()
        except OSError:
            pass  # it has ended already
        while not output.closed and output.read(1 << 16):
            pass
        output.close()
        self._child.wait()
        self._listener.join()
