"""How much the search's caches may hold: enough for speed in a batch, and little in a server."""

_SMALL_DIVISOR = 25
_divisor = 1


def keep_caches_small() -> None:
    """For the rest of the process. They then fill within a few hundred sentences."""
    global _divisor
    _divisor = _SMALL_DIVISOR


def capacity(usual: int) -> int:
    return usual // _divisor
