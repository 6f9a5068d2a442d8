"""What the core asks of the objects that it calls during a solve."""

from typing import Protocol


class Cancel(Protocol):
    """A threading.Event, or anything like it."""

    def is_set(self) -> bool: ...


class Dispatcher(Protocol):
    """What csrc/base/cluster.h asks for. An exception cancels the solve."""

    def submit(self, task: bytes) -> None: ...
    def receive(self, seconds: float) -> bytes | None: ...
    def abandon(self) -> None: ...
