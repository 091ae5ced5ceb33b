
from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .locate import annotations_of

__all__ = ["annotations_of"]


def __getattr__(name: str) -> Any:
    if name in __all__:  # on first use, so that the command starts quickly
        return getattr(import_module(".locate", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
