"""Read a file or standard input within a time limit."""

import sys
import warnings

from qideal.algebra.reading.source import read_file, read_stream, warn
from qideal.algebra.reading.stated import Reading, Stated
from qideal.algebra.reading.text import read_text
from qideal.errors import InputError
from qideal.runtime.forks import computed
from qideal.runtime.limits import Deadline
from qideal.runtime.scheduler import run


def read_input(file: str, asked: Stated, deadline: Deadline) -> Reading:
    """Return the system in a file, or on standard input if the file is "-"."""
    if file == "-" and sys.stdin is None:
        raise InputError("cannot read standard input: it is closed")
    text = read_stream(sys.stdin.buffer) if file == "-" else read_file(file)

    def read() -> tuple[Reading, list[str]]:
        with warnings.catch_warnings(record=True) as caught:
            return read_text(text, asked), [str(warning.message) for warning in caught]

    # Multiplying out cannot be interrupted, so under a limit another process does it.
    reading, doubts = run(computed(read, deadline.timeout is not None), deadline)
    for doubt in doubts:
        warn(doubt)
    return reading
