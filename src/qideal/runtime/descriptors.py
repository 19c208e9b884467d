"""File descriptors: wait for them portably, and keep ours off the standard three."""

import contextlib
import os
import select
import sys
from collections.abc import Collection, Iterator

#: On macOS poll does not support terminals. Elsewhere it is better: select stops at descriptor 1023.
CAN_POLL = sys.platform != "darwin"


def readable(files: Collection[int], seconds: float) -> list[int]:
    """Wait until some of the files can be read or the time is up, and return those."""
    if not CAN_POLL:
        return select.select(files, [], [], seconds)[0]
    poll = select.poll()
    for file in files:
        poll.register(file, select.POLLIN)
    return [file for file, _ in poll.poll(seconds * 1000)]


@contextlib.contextmanager
def standard_three_taken() -> Iterator[None]:
    """Occupy whichever of the descriptors 0 to 2 are closed, as they are under a daemon.

    Open the files for a child process in such a block. The child replaces its first three.
    """
    with contextlib.ExitStack() as placeholders:
        while (file := os.open(os.devnull, os.O_RDWR)) <= 2:
            placeholders.callback(os.close, file)
        os.close(file)
        yield


def let_go_of_all_but(*kept: int) -> None:
    """In a fork that lives long, drop the parent's files, or nobody would see the end of its pipes.

    The numbers stay taken, since objects that we inherited may yet close them.
    """
    nothing = os.open(os.devnull, os.O_RDWR)
    for file in {*map(int, os.listdir("/dev/fd")), 0, 1, 2} - {nothing, *kept}:
        os.dup2(nothing, file, inheritable=file <= 2)
