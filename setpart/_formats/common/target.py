"""The one place that writes output. A file is replaced whole or not at all."""

from __future__ import annotations

import contextlib
import errno
import importlib
import io
import os
import stat
from collections.abc import Iterable, Iterator
from typing import IO, Any

from .source import File

_PACKERS = {".bz2": "bz2", ".xz": "lzma"}


def write_text(target: File, pieces: Iterable[str]) -> None:
    """Write UTF-8 to an open file or a path, compressing it if the path's extension says so."""
    # Made in full first, so that a refusal leaves nothing behind, even in an open file.
    text = "".join(pieces)
    if isinstance(target, str | bytes | os.PathLike):
        path = os.fsdecode(target)
        write_bytes(path, _packed(text.encode(), os.path.splitext(path)[1].lower()))
    elif not hasattr(target, "write"):
        raise TypeError(f"expected a path or an open file, not {type(target).__name__}")
    else:
        file: IO[Any] = target
        binary = isinstance(file, io.RawIOBase | io.BufferedIOBase)
        file.write(text.encode() if binary or "b" in str(getattr(file, "mode", "")) else text)


def write_bytes(path: str, data: bytes) -> None:
    """Replace a file, keeping its permissions and any symbolic link to it."""
    if _is_device(path):
        with open(path, "wb") as file:
            file.write(data)
        return
    with _beside(path) as (file, temporary):
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
        file.close()
        with contextlib.suppress(FileNotFoundError):
            os.chmod(temporary, stat.S_IMODE(os.stat(path).st_mode))
        os.replace(temporary, os.path.realpath(path))


def check_writable(path: str) -> None:
    """Raise now the OSError that writing would raise later, and leave nothing behind."""
    if not _is_device(path):
        with _beside(path):
            pass


def _packed(data: bytes, extension: str) -> bytes:
    if extension == ".gz":
        import gzip

        return gzip.compress(data, compresslevel=6, mtime=0)
    if extension in _PACKERS:
        return bytes(importlib.import_module(_PACKERS[extension]).compress(data))
    return data


def _is_device(path: str) -> bool:
    """Tell a pipe or a device, which must be written to and not replaced."""
    if path.startswith(("/dev/std", "/dev/fd/")):  # these may lead to a file that a shell opened
        return True
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


@contextlib.contextmanager
def _beside(path: str) -> Iterator[tuple[io.BufferedWriter, str]]:
    """Open a temporary file in the folder of `path`. Errors name `path`."""
    folder = os.path.dirname(os.path.realpath(path))
    temporary = os.path.join(folder, f".setpart-{os.urandom(8).hex()}.tmp")
    try:
        if os.path.isdir(path) or not os.path.basename(path):
            raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
        with contextlib.suppress(FileNotFoundError):
            os.close(os.open(path, os.O_WRONLY))  # a read-only file is not to be replaced
        with open(temporary, "xb") as file:
            yield file, temporary
    except OSError as error:
        raise OSError(error.errno, error.strerror, path) from None
    finally:
        with contextlib.suppress(OSError):
            os.unlink(temporary)
