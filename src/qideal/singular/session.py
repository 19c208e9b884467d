"""One long-lived Singular process.

Requests and replies travel through two files that have no name, so nothing is left on disk after
a kill. The terminal carries one short line a call, and back comes an end marker: anything else
that Singular prints there is an error or a warning, and fails the call.

The terminal also ties Singular's life to ours. However this process ends, the system closes our
end of it and hangs up on Singular.
"""

from __future__ import annotations

import contextlib
import json
import os
import re
import select
import signal
import tempfile
from collections.abc import Iterable
from typing import Any

import pexpect

from qideal import errors
from qideal.interrupts import ctrl_c_deferred
from qideal.limits import NEVER, Deadline, cap_memory, memory_limit
from qideal.singular.locate import executable, scripts
from qideal.singular.request import Request

_MARKER = "qideal-end-of-reply"
_OPTIONS = ["--quiet", "--no-tty", "--no-rc", "--no-shell", "--cpus=1", "--cntrlc=q"]
_OUT_OF_MEMORY = re.compile(
    r"no more memory|out of memory|bad_alloc|(cannot|unable to) (re)?allocate|failed to map segment",
    re.IGNORECASE,
)


class _Terminal(pexpect.spawn):  # type: ignore[type-arg]
    """A child on a terminal that inherits some open files, which pexpect has no option for."""

    # pexpect's own types leave these out or too wide.
    ptyproc: Any
    before: bytes
    pid: int

    def __init__(self, command: str, files: list[int], memory: int) -> None:
        def prepare() -> None:
            signal.signal(signal.SIGHUP, signal.SIG_DFL)  # under nohup it would be ignored
            cap_memory(memory)
            for file in files:
                os.set_inheritable(file, True)

        self._files = files
        super().__init__(command, _OPTIONS, cwd=str(scripts()), echo=False, preexec_fn=prepare, use_poll=True)
        self.delaybeforesend = self.delayafterread = None
        self.ptyproc.delayafterclose = 0

    def _spawnpty(self, args: list[str], **options: Any) -> Any:
        return super()._spawnpty(args, pass_fds=self._files, **options)  # type: ignore[misc]


class Session:
    """A Singular process that starts on first use, and again after any failure."""

    def __init__(self) -> None:
        self._child: _Terminal | None = None
        self._settings: tuple[str, int] | None = None
        self._files = contextlib.ExitStack()

    @property
    def warm(self) -> bool:
        """Whether a Singular has been started and not ended."""
        return self._child is not None

    def call(self, request: Request, deadline: Deadline = NEVER) -> Any:
        """Return the value of a request, as nested lists of integers and polynomial strings."""
        try:
            self.send(request, deadline)
            while not ready([self], deadline.remaining()):
                pass
            return self.receive()
        except BaseException:
            self.close()
            raise

    def send(self, request: Request, deadline: Deadline = NEVER) -> None:
        """Start a request. Wait for it with `ready`, then take its value with `receive`."""
        settings = executable(), memory_limit()
        preamble = b""
        if self._child is None or settings != self._settings or not self._child.isalive():
            self._start(*settings)
            preamble = b'LIB "bridge.lib";\n'
        assert self._child is not None
        for file in self._request, self._reply:
            file.seek(0)
            file.truncate()
        self._request.write(preamble)
        for piece in request.program(f"/dev/fd/{self._reply.fileno()}"):
            deadline.remaining()
            self._request.write(piece.encode())
        self._request.seek(0)
        with contextlib.suppress(OSError):  # if it has died already, `receive` says how
            self._child.send(f'< "/dev/fd/{self._request.fileno()}";\n"{_MARKER}";\n')

    def receive(self) -> Any:
        """Return the value of the finished request, or raise what went wrong with it."""
        assert self._child is not None
        ended = self._child.after is pexpect.EOF
        # Prompts are all that a call prints when it goes well.
        output = re.sub(r"(?m)^(> )+", "", self._child.before.decode(errors="replace"))
        output = "\n".join(line.strip() for line in output.splitlines() if line.strip())[:2000]
        if not ended and not output:
            self._reply.seek(0)
            with contextlib.suppress(ValueError):
                return json.load(self._reply)
        self.close()
        if _OUT_OF_MEMORY.search(output):
            raise errors.MemoryLimit(
                f"Singular reached the memory limit of {memory_limit() >> 20} MB (QIDEAL_MEMORY_MB)"
            )
        if ended:
            raise errors.SingularCrash(f"Singular ended in the middle of a call. {output}".strip())
        if not output or re.search(r"(?m)^\?", output):
            raise errors.SingularError(f"Singular failed: {output or 'its reply was cut short'}")
        raise errors.SingularWarning(f"Singular's answer is not trusted, because it printed: {output}")

    def finished(self) -> bool:
        """Return whether the running request has ended, well or badly, without waiting."""
        assert self._child is not None
        return self._child.expect_exact([pexpect.TIMEOUT, f"{_MARKER}\r\n", pexpect.EOF], timeout=0) > 0

    def fileno(self) -> int:
        assert self._child is not None
        return self._child.child_fd

    def signal(self, number: int) -> None:
        """Send a signal to Singular and to any process that it has forked."""
        if self._child is not None and not self._child.terminated:
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(self._child.pid, number)

    def close(self) -> None:
        """End the process. The session stays usable."""
        self.signal(signal.SIGKILL)
        child, self._child = self._child, None
        if child is not None:
            with contextlib.suppress(pexpect.ExceptionPexpect):  # someone else has waited for it
                child.wait()
                child.close()
        self._files.close()

    def disown(self) -> None:
        """In a forked process, let go of the parent's Singular without disturbing it."""
        if self._child is not None:
            # Our copy of the terminal would keep Singular alive after the parent's death.
            with open(os.devnull) as nothing:
                os.dup2(nothing.fileno(), self._child.child_fd, inheritable=False)
            self._child.ptyproc.closed = self._child.closed = True
            self._child = None
            self._files.close()

    def _start(self, command: str, memory: int) -> None:
        self.close()
        self._settings = command, memory
        with contextlib.ExitStack() as files:
            # Unbuffered, or a forked process would write out its copy of the buffer.
            self._request = files.enter_context(tempfile.TemporaryFile(buffering=0))
            self._reply = files.enter_context(tempfile.TemporaryFile(buffering=0))
            self._files = files.pop_all()
        try:
            with ctrl_c_deferred():
                self._child = _Terminal(command, [self._request.fileno(), self._reply.fileno()], memory)
        except (OSError, pexpect.ExceptionPexpect) as error:
            raise errors.SingularNotFound(f"{command} could not be started: {error}") from error


def ready(sessions: Iterable[Session], seconds: float) -> list[Session]:
    """Wait until a session prints something or the time is up, and return those that have finished."""
    by_file = {session.fileno(): session for session in sessions}
    poll = select.poll()
    for file in by_file:
        poll.register(file, select.POLLIN)
    return [by_file[file] for file, _ in poll.poll(seconds * 1000) if by_file[file].finished()]
