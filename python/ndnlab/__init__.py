"""Write caching schemes in Python, and run ndnlab's labs with them."""

from typing import TYPE_CHECKING

from ._process import LabError
from ._result import Result
from ._run import run
from ._schemes import Controller, Placement, Replacement
from ._views import Cache, Chunk, Data, Interest, Node, Report, Router

if TYPE_CHECKING:
    from ._env import CacheEnv

__all__ = [
    "Cache", "CacheEnv", "Chunk", "Controller", "Data", "Interest", "LabError", "Node", "Placement", "Replacement",
    "Report", "Result", "Router", "run",
]
# A star must not import what needs numpy.
if not TYPE_CHECKING:
    __all__.remove("CacheEnv")

    def __getattr__(name):
        if name != "CacheEnv":
            raise AttributeError(f"module 'ndnlab' has no attribute {name!r}")
        from ._env import CacheEnv
        return CacheEnv
