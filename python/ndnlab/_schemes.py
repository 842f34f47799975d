"""The classes that a scheme derives from."""

from __future__ import annotations

import random
from typing import Any, ClassVar, Iterable

from ._views import Cache, Chunk, Data, Interest, Message, Node, Report, Router


class Scheme:
    """ndnlab makes the instances. The attributes are set before __init__, which takes no arguments."""

    _role: ClassVar[str]
    router: Router
    cache: Cache
    # On a class, the parameters that a lab may set, with their defaults. On an instance, their values.
    params: dict[str, Any] = {}

    def on_interest(self, interest: Interest) -> None:
        """Hear of every Interest that arrives, before the cache is searched."""

    def _start(self, m: Message) -> None:
        self.router = Router(m["router"], m["name"], m["neighbors"], random.Random(m["id"]), m["now"] / 1e9)
        self.cache = Cache(m["capacity"], m["bytes"])
        defaults, self.params = self.params, m["params"]
        for key, default in defaults.items():
            if isinstance(default, float):
                self.params[key] = float(self.params[key])
            elif isinstance(default, (list, tuple)) and default and not isinstance(default[0], str):
                self.params[key] = [float(item) for item in self.params[key]]

    def _on_interest(self, m: Message) -> None:
        self.on_interest(Interest(m))

    def _hold(self, m: Message) -> Chunk:
        chunk = self.cache.chunks[m["name"]] = Chunk(m["name"], m["size"], m["slot"], m["catalog"])
        return chunk


class Placement(Scheme):
    """Decides which routers keep a copy. Each router has an instance."""

    _role = "placement"

    def keep(self, data: Data) -> bool:
        """Decide as Data passes toward the consumers. Changes to data.tag travel on with it."""
        raise NotImplementedError(f"{type(self).__name__} needs a method keep(self, data)")

    def on_miss(self, interest: Interest) -> None:
        """Change interest.tag before the Interest is forwarded. The server copies the tag to the Data."""

    def on_insert(self, chunk: Chunk) -> None:
        """Hear that a chunk has entered the cache."""

    def on_remove(self, chunk: Chunk) -> None:
        """Hear that a chunk has left the cache."""

    def _on_keep(self, m: Message) -> object:
        data = Data(m)
        keep = self.keep(data)
        if keep is None:
            raise TypeError(f"{type(self).__name__}.keep returned None, and not True or False")
        return self._decide(bool(keep), data.tag if data.tag != m["tag"] else None)

    def _decide(self, keep: bool, tag: list[float] | None = None) -> object:
        if tag is None and not self.cache.dropped:
            return keep
        dropped, self.cache.dropped = self.cache.dropped, []
        return {"keep": keep, "tag": tag and [float(v) for v in tag], "drop": dropped}

    def _on_miss(self, m: Message) -> object:
        interest = Interest(m)
        self.on_miss(interest)
        return [float(v) for v in interest.tag]

    def _on_insert(self, m: Message) -> None:
        self.on_insert(self._hold(m))

    def _on_remove(self, m: Message) -> None:
        self.on_remove(self.cache.chunks.pop(m["name"]))


class Replacement(Scheme):
    """Decides which chunk leaves a full cache. Each router has an instance."""

    _role = "replacement"

    def victim(self) -> str | Chunk:
        """Return the chunk to evict, or its name."""
        raise NotImplementedError(f"{type(self).__name__} needs a method victim(self)")

    def insert(self, chunk: Chunk) -> None:
        """Hear that a chunk has entered the cache."""

    def hit(self, chunk: Chunk) -> None:
        """Hear that a chunk has answered a request."""

    def remove(self, chunk: Chunk) -> None:
        """Hear that a chunk has left the cache, as a victim or not."""

    def _on_victim(self, m: Message) -> object:
        victim = self.victim()
        name = victim.name if isinstance(victim, Chunk) else victim
        if name not in self.cache:
            raise ValueError(f"{type(self).__name__}.victim returned {victim!r}, which is not in the cache")
        return self.cache.chunks[name].slot

    def _on_insert(self, m: Message) -> None:
        self.insert(self._hold(m))

    def _on_hit(self, m: Message) -> None:
        self.hit(self.cache.chunks[m["name"]])

    def _on_remove(self, m: Message) -> None:
        self.remove(self.cache.chunks.pop(m["name"]))


class Controller(Scheme):
    """Central logic, with one instance at one router. A router keeps only what it has been told to.

    Reports and orders cross the lab's links, take their delay, and may be lost.
    """

    _role = "controller"
    network: list[Node]

    def on_report(self, report: Report) -> None:
        """Hear what a router has counted. A long report comes in several parts."""

    def on_period(self) -> None:
        """Decide, half a period after the routers report."""

    def keep(self, router: int, names: Iterable[str]) -> None:
        """Make a router keep these chunks when they pass, and drop all others."""
        self._order("keep", router, names)

    def drop(self, router: int, names: Iterable[str]) -> None:
        """Make a router drop these chunks, and no longer keep them."""
        self._order("drop", router, names)

    def fetch(self, router: int, names: Iterable[str]) -> None:
        """Make a router ask for these chunks at once, and keep them too."""
        self._order("fetch", router, names)

    def _order(self, order: str, router: int, names: Iterable[str]) -> None:
        if not 0 <= router < len(self.network):
            raise ValueError(f"the lab has no router {router}")
        self._orders.append({"order": order, "router": int(router), "names": [names] if isinstance(names, str) else list(names)})

    def _start(self, m: Message) -> None:
        super()._start(m)
        self.network = [Node(i, n["capacity"], n["origin"], n["neighbors"]) for i, n in enumerate(m["network"])]
        self._orders: list[Message] = []

    def _given(self) -> object:
        orders, self._orders = self._orders, []
        return orders

    def _on_report(self, m: Message) -> object:
        self.on_report(Report(m["router"], m["requests"]))
        return self._given()

    def _on_period(self, m: Message) -> object:
        self.on_period()
        return self._given()


def declare(name: str, scheme: type[Scheme]) -> Message:
    """Describe a class to ndnlab, with only the messages that it has methods for."""
    hooks = [
        hook for hook, base in (("interest", Scheme), ("miss", Placement))
        if issubclass(scheme, base) and getattr(scheme, "on_" + hook) is not getattr(base, "on_" + hook)
    ]
    return {"name": name, "role": scheme._role, "hooks": hooks, "params": scheme.params}
