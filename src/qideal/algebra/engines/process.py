"""An engine's process, under supervision. Knows no engine.

Its input and output travel through two files that have no name, so nothing is left on disk after a
kill. It runs on a terminal of its own, which carries its messages and ties its life to ours:
however this process ends, the system closes our end of the terminal and hangs up on it.
"""

from __future__ import annotations

import atexit
import contextlib
import os
import re
import signal
import tempfile
from collections.abc import Callable, Iterable
from typing import IO, Any

import pexpect

from qideal.runtime.descriptors import CAN_POLL, standard_three_taken
from qideal.runtime.interrupts import ctrl_c_deferred
from qideal.runtime.limits import NEVER, Deadline
from qideal.runtime.memory import cap_memory, limit_for_a_child
from qideal.runtime.supervision import when_dismissed

OUT_OF_MEMORY = re.compile(
    r"no more memory|out of memory|bad_alloc|(cannot|unable to) (re)?allocate|failed to map segment",
    re.IGNORECASE,
)

_open: set[Process] = set()


class _Terminal(pexpect.spawn):  # type: ignore[type-arg]
    """A child on a terminal that inherits some open files, which pexpect has no option for."""

    # pexpect's own types leave these out or too wide.
    ptyproc: Any
    before: bytes
    pid: int

    def __init__(self, command: list[str], files: list[int], folder: str | None, unused: int) -> None:
        memory = limit_for_a_child() + unused

        def prepare() -> None:
            signal.signal(signal.SIGHUP, signal.SIG_DFL)  # under nohup it would be ignored
            cap_memory(memory)
            for file in files:
                os.set_inheritable(file, True)

        self._files = files
        super().__init__(
            command[0], command[1:], cwd=folder, echo=False, preexec_fn=prepare, use_poll=CAN_POLL
        )
        self.delaybeforesend = self.delayafterread = None
        self.ptyproc.delayafterclose = 0

    def _spawnpty(self, args: list[str], **options: Any) -> Any:
        return super()._spawnpty(args, pass_fds=self._files, **options)  # type: ignore[misc]


def _nameless_file() -> IO[bytes]:
    """It is unbuffered, or a forked process would write out its copy of the buffer."""
    with contextlib.suppress(AttributeError, OSError):  # on a disk, emptying it costs more than a small call
        return open(os.memfd_create("qideal"), "w+b", buffering=0)
    return tempfile.TemporaryFile(buffering=0)


class Process:
    """A process that reads the file `input_path` and writes the file `output_path`."""

    def __init__(self) -> None:
        with contextlib.ExitStack() as files, standard_three_taken():
            self._input, self._output = (files.enter_context(_nameless_file()) for _ in range(2))
            self._files = files.pop_all()
        self.input_path, self.output_path = (f"/dev/fd/{f.fileno()}" for f in (self._input, self._output))
        self._terminal: _Terminal | None = None
        _open.add(self)

    def start(
        self,
        command: list[str],
        failure: Callable[[str], Exception],
        folder: str | None = None,
        unused: int = 0,
    ) -> None:
        """Start it, with ``unused`` bytes of address space beyond the budget, that it never touches."""
        try:
            with ctrl_c_deferred(), standard_three_taken():
                self._terminal = _Terminal(
                    command, [self._input.fileno(), self._output.fileno()], folder, unused
                )
        except (OSError, pexpect.ExceptionPexpect) as error:
            raise failure(f"{command[0]} could not be started: {error}") from error

    @property
    def alive(self) -> bool:
        return self._terminal is not None and self._terminal.isalive()

    @property
    def pid(self) -> int:
        return self._child.pid

    def fileno(self) -> int:
        return self._child.child_fd

    def write_input(self, pieces: Iterable[str], deadline: Deadline = NEVER) -> None:
        """Replace the input, and empty the output."""
        for file in self._input, self._output:
            file.seek(0)
            file.truncate()
        with open(self._input.fileno(), "w", closefd=False) as writer:
            for piece in pieces:
                deadline.remaining()
                writer.write(piece)
        self._input.seek(0)

    def read_output(self) -> str:
        self._output.seek(0)
        return self._output.read().decode(errors="replace")

    def type(self, line: str) -> None:
        """Type a short line on the terminal, which drops long ones."""
        with contextlib.suppress(OSError):  # if it has died already, its messages say how
            self._child.send(line)

    def reached(self, marker: str | None) -> bool:
        """Return whether the process has printed a line with the marker, or ended, without waiting."""
        lines = [f"{marker}\r\n"] if marker else []
        return self._child.expect_exact([pexpect.TIMEOUT, pexpect.EOF, *lines], timeout=0) > 0

    @property
    def ended(self) -> bool:
        """Whether it was the end of the process that `reached` found."""
        return self._child.after is pexpect.EOF

    @property
    def messages(self) -> str:
        """What it printed before that."""
        return self._child.before.decode(errors="replace")

    def signal(self, number: int) -> None:
        """Send a signal to the process and to any that it has forked."""
        if self._terminal is not None and not self._terminal.terminated:
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(self._terminal.pid, number)

    def close(self) -> None:
        """End the process."""
        self.signal(signal.SIGKILL)
        terminal, self._terminal = self._terminal, None
        if terminal is not None:
            with contextlib.suppress(pexpect.ExceptionPexpect):  # someone else has waited for it
                terminal.wait()
                terminal.close()
        self._files.close()
        _open.discard(self)

    @property
    def _child(self) -> _Terminal:
        assert self._terminal is not None
        return self._terminal

    def _disown(self) -> None:
        """In a forked process, let go of the parent's engine without disturbing it."""
        if self._terminal is not None:
            # Our copy of the terminal would keep the engine alive after the parent's death.
            with open(os.devnull) as nothing:
                os.dup2(nothing.fileno(), self._terminal.child_fd, inheritable=False)
            self._terminal.ptyproc.closed = self._terminal.closed = True
            self._terminal = None
            self.close()


@atexit.register
def _close_all() -> None:
    for process in list(_open):
        process.close()


def _disown_all() -> None:
    for process in list(_open):
        process._disown()
    _open.clear()


os.register_at_fork(after_in_child=_disown_all)
when_dismissed.append(_close_all)
