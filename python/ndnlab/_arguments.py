"""From Python's values to ndnlab's command line."""

from __future__ import annotations

import json
import os
import re
from typing import Iterable, Mapping, Union

from ._schemes import Scheme

Lab = Union[str, "os.PathLike[str]", Mapping[str, object]]


class Arguments:
    """Gathers flags, and the classes that stand in them."""

    def __init__(self) -> None:
        self.words: list[str] = []
        self.schemes: dict[str, type[Scheme]] = {}

    def _plain(self, value: object) -> object:
        """Turn what JSON lacks into what it has."""
        if isinstance(value, type) and issubclass(value, Scheme):
            return self._name(value)
        if isinstance(value, os.PathLike):
            return os.fspath(value)
        if isinstance(value, Scheme):
            raise TypeError(f"give the class {type(value).__name__} and not an instance, since each router needs its own")
        if hasattr(value, "tolist"):  # of numpy
            return getattr(value, "tolist")()
        if isinstance(value, range):
            return list(value)
        raise TypeError(f"{value!r} is no value of a lab, nor a class derived from Placement, Replacement or Controller")

    def _name(self, scheme: type[Scheme]) -> str:
        stem = str(vars(scheme).get("name", scheme.__name__))
        name, number = stem, 1
        while self.schemes.setdefault(name, scheme) is not scheme:
            number += 1
            name = f"{stem}-{number}"
        return name

    def _text(self, value: object) -> str:
        """A string is read as YAML, as on the command line."""
        if isinstance(value, str):
            return value
        text = json.dumps(value, default=self._plain, ensure_ascii=False, allow_nan=False)
        return text.strip('"') if isinstance(value, type) and re.fullmatch(r'"[\w-]+"', text) else text

    def set(self, key: str, value: object) -> None:
        self.words.append(f"--set={key}={self._text(value)}")

    def sweep(self, key: str, values: Iterable[object]) -> None:
        self.words.append(f"--sweep={key}=" + (values if isinstance(values, str) else ",".join(map(self._text, values))))

    def flag(self, name: str, value: object) -> None:
        flag = "--" + name.replace("_", "-")
        for one in value if isinstance(value, (list, tuple)) else [value]:
            if one is not None:
                self.words.append(f"{flag}={os.fspath(one) if isinstance(one, os.PathLike) else self._text(one)}")

    def lab(self, lab: Lab, folder: str) -> str:
        """Return what names a lab. One that is a mapping is written into the folder."""
        if not isinstance(lab, Mapping):
            return os.fspath(lab)
        path = os.path.join(folder, "lab.json")
        with open(path, "w", encoding="utf-8") as file:
            file.write(self._text(dict(lab)))
        return path
