"""Running a lab."""

from __future__ import annotations

import os
import tempfile
from contextlib import closing
from typing import Iterable, Mapping, cast

from ._arguments import Arguments, Lab
from ._process import Process
from ._result import Result
from ._views import Message


def run(
    lab: Lab,
    *,
    placement: object = None,
    replacement: object = None,
    forwarding: object = None,
    controller: object = None,
    set: Mapping[str, object] | None = None,
    sweep: Mapping[str, Iterable[object]] | None = None,
    runtime: str = "sim",
    out: str | os.PathLike[str] | None = None,
    quiet: bool = False,
    **flags: object,
) -> Result:
    """Do what `ndnlab run` does.

    The lab is a file, a built-in lab or a mapping. A scheme is a name, a class, or a mapping such as
    {"name": Mine, "p": 0.1}; a list of them is swept. Other keywords are flags, such as repeat=3 or
    warm_start=True. Nothing is saved unless out names a folder.
    """
    if placement is not None and controller is not None:
        raise ValueError("a controller is the routers' placement, so give only one of the two; a list may hold both")
    arguments = Arguments()
    roles = {"cache.placement": placement or controller, "cache.replacement": replacement, "forwarding": forwarding}
    for key, scheme in roles.items():
        if isinstance(scheme, (list, tuple)):
            arguments.sweep(key, scheme)
        elif scheme is not None:
            arguments.set(key, scheme)
    for key, value in (set or {}).items():
        arguments.set(key, value)
    for key, values in (sweep or {}).items():
        arguments.sweep(key, values)
    with tempfile.TemporaryDirectory(prefix="ndnlab-") as scratch:
        folder = os.path.join(scratch, "result") if out is None else os.fspath(out)
        flags.update(runtime=runtime, out=folder)
        for name, value in flags.items():
            arguments.flag(name, value)
        source = arguments.lab(lab, scratch)
        with closing(Process([*arguments.words, "--", source], arguments.schemes, quiet)) as process:
            for instance, message in process.messages():
                process.deliver(instance, message)
        return Result(cast(Message, process.result), folder, kept=out is not None)
