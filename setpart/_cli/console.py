"""Standard output, standard error and the exit statuses."""

from __future__ import annotations

import contextlib
import errno
import io
import os
import sys
from typing import TextIO

from .._base.text import printable

SOLUTION, NO_SOLUTION, BAD_INPUT, INCOMPLETE, INTERRUPTED = 0, 1, 2, 3, 130


def emit(text: str) -> bool:
    """Write results. If the reader has gone, as `head` does, drop them and give False."""
    try:
        _write(sys.stdout, text)
    except OSError as error:
        if error.errno not in (errno.EPIPE, errno.EINVAL):  # Windows gives the second
            raise OSError(error.errno, error.strerror, "standard output") from None
        return False
    return sys.stdout is not None


def emit_utf8(text: str) -> None:
    """Write a file's content, whose encoding does not depend on the locale."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    emit(text)


def tell(text: str) -> None:
    """Write to stderr, whose loss is no reason to stop."""
    with contextlib.suppress(OSError):
        _write(sys.stderr, text)


def note(message: str) -> None:
    """Write one line to stderr."""
    tell(f"setpart: {printable(message)}\n")


def width(stream: TextIO | None) -> int | None:
    """Give the width of the terminal that a stream goes to, or None if it goes elsewhere."""
    if stream is None or not stream.isatty():
        return None
    try:
        return os.get_terminal_size(stream.fileno()).columns or 80
    except OSError:
        return 80


def _write(stream: TextIO | None, text: str) -> None:
    if stream is None:  # closed before we started
        return
    encoding = stream.encoding or "utf-8"
    try:
        stream.write(text.encode(encoding, "backslashreplace").decode(encoding))
        stream.flush()
    except OSError:
        # Python flushes once more as it exits, and would print a traceback then.
        sink = os.open(os.devnull, os.O_WRONLY)
        os.dup2(sink, stream.fileno())
        os.close(sink)
        raise
