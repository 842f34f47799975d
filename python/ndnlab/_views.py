"""What a scheme is shown."""

from __future__ import annotations

import random
from dataclasses import dataclass, field
from typing import Any, Dict, Iterator

# One line of the protocol.
Message = Dict[str, Any]


@dataclass
class Router:
    """The router that a scheme runs in."""

    id: int
    name: str
    neighbors: list[int]
    rand: random.Random  # seeded by the lab, apart for each router and scheme
    now: float = 0.0  # seconds since the start of the warm-up


@dataclass
class Chunk:
    """An entry of a cache."""

    name: str
    size: int
    slot: int
    catalog: int


@dataclass
class Cache:
    """The names that a router holds, the oldest first."""

    capacity: int  # in chunks; in a cache of bytes, those of mean size
    bytes: int  # its limit if bytes bound it, or 0
    chunks: dict[str, Chunk] = field(default_factory=dict)
    dropped: list[str] = field(default_factory=list, repr=False)

    def __len__(self) -> int:
        return len(self.chunks)

    def __contains__(self, name: object) -> bool:
        return name in self.chunks

    def __iter__(self) -> Iterator[str]:
        return iter(self.chunks)

    def drop(self, name: str) -> None:
        """Remove a chunk, as soon as a placement's keep next returns."""
        self.dropped.append(name)


class Interest:
    """A request for a chunk. Below counts the caches that it has passed."""

    __slots__ = ("name", "catalog", "below", "tag")

    def __init__(self, m: Message) -> None:
        self.name: str = m["name"]
        self.catalog: int = m["catalog"]
        self.below: int = m["below"]
        self.tag: list[float] = m["tag"]


class Data:
    """A chunk on its way to consumers. Above and below count the caches between here and the server, and the consumer."""

    __slots__ = ("name", "size", "catalog", "hops", "above", "below", "server", "waiting", "from_origin", "tag")

    def __init__(self, m: Message) -> None:
        self.name: str = m["name"]
        self.size: int = m["size"]
        self.catalog: int = m["catalog"]
        self.hops: int = m["hops"]
        self.above: int = m["above"]
        self.below: int = m["below"]
        self.server: int = m["server"]
        self.waiting: int = m["waiting"]
        self.from_origin: bool = m["fromOrigin"]
        self.tag: list[float] = m["tag"][:]


@dataclass
class Node:
    """A router as a controller knows it."""

    id: int
    capacity: int
    origin: bool
    neighbors: list[int]


@dataclass
class Report:
    """How often each name was asked for in one period, where this router was the first cache."""

    router: int
    requests: dict[str, int]
