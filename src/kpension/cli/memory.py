"""How the command's own process gets its memory. A library leaves that to its user."""

import ctypes
import sys

# The numbers of glibc's settings.
_TRIM_THRESHOLD, _MMAP_THRESHOLD, _ARENA_MAX = -1, -3, -8
_MIB = 2**20


def reuse_freed_memory() -> None:
    """Linux otherwise hands back each batch's arrays, and getting them again is slow.

    The threads also share what they free, which lowers the peak.
    """
    if sys.platform == "linux" and (setting := getattr(ctypes.CDLL(None), "mallopt", None)):
        setting(_TRIM_THRESHOLD, 256 * _MIB)
        setting(_MMAP_THRESHOLD, 16 * _MIB)
        setting(_ARENA_MAX, 1)
