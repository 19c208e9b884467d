"""Warm Singular sessions, shared safely by threads and forked processes, and races between them."""

import atexit
import contextlib
import os
import signal
import time
from collections import deque
from collections.abc import Iterator, Sequence
from typing import Any

from qideal.errors import EngineError, MemoryLimit, QidealError
from qideal.limits import NEVER, Deadline, cores
from qideal.singular.request import Request
from qideal.singular.session import Session, ready

#: Seconds that the first request of a race runs alone. Most ideals need no more.
_HEAD_START = 0.04
#: Seconds that a challenger runs before the next has its turn.
_TURN = 0.1

_idle: deque[Session] = deque()  # append and pop are atomic, so no lock can be caught held by a fork
_all: set[Session] = set()


@contextlib.contextmanager
def _borrowed() -> Iterator[Session]:
    try:
        session = _idle.pop()
    except IndexError:
        session = Session()
        _all.add(session)
    try:
        yield session
    finally:
        if session.warm:
            _idle.append(session)
        else:
            session.close()
            _all.discard(session)


def run(request: Request, deadline: Deadline = NEVER) -> Any:
    """Return the value of one request."""
    with _borrowed() as session:
        return session.call(request, deadline)


def race(requests: Sequence[Request], deadline: Deadline = NEVER) -> Any:
    """Return the value of whichever request finishes first. They must all mean the same.

    The first request starts at once and is never paused, so a race costs little where that one
    would have done. The others take turns on the remaining cores. A request that fails drops
    out, and its error is raised only if all of them fail.
    """
    waiting: deque[Request | Session] = deque(requests[1:])
    running: list[Session] = []  # the favourite, then challengers by the time that they have run
    failures: list[QidealError] = []
    lanes = max(cores(), 2)
    with contextlib.ExitStack() as borrowed:

        def resume(entrant: Request | Session) -> None:
            if isinstance(entrant, Session):
                running.append(entrant)
                entrant.signal(signal.SIGCONT)
            else:
                running.append(borrowed.enter_context(_borrowed()))
                running[-1].send(entrant, deadline)

        try:
            resume(requests[0])
            next_turn = time.monotonic() + _HEAD_START
            while running or waiting:
                if not running or time.monotonic() >= next_turn:
                    if waiting and len(running) == lanes:
                        running[1].signal(signal.SIGSTOP)
                        waiting.append(running.pop(1))
                    while waiting and len(running) < lanes:
                        resume(waiting.popleft())
                    next_turn = time.monotonic() + _TURN
                for session in ready(running, deadline.remaining(max(next_turn - time.monotonic(), 0))):
                    running.remove(session)
                    try:
                        return session.receive()
                    except (EngineError, MemoryLimit) as failure:
                        failures.append(failure)
            raise failures[0]
        finally:
            for loser in [*running, *waiting]:
                if isinstance(loser, Session):
                    loser.close()


@atexit.register
def _close_all() -> None:
    for session in list(_all):
        session.close()


def _disown_all() -> None:
    for session in list(_all):
        session.disown()
    _all.clear()
    _idle.clear()


os.register_at_fork(after_in_child=_disown_all)
