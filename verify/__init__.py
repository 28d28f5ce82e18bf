"""The engine: the claim language, the provers, the falsifier and the monitor. It knows no theorem.

The public names are those of `verify.api`. They load on first use, so that `solve` starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from verify.api import *  # noqa: F403
else:

    def __getattr__(name: str) -> Any:
        api = import_module("verify.api") if name == "__all__" or not name.startswith("_") else None
        if api and (name == "__all__" or name in api.__all__):
            return getattr(api, name)
        raise AttributeError(f"verify has no name {name!r}")
