"""One call of a procedure in ``singular_scripts/``, and its text in Singular's language."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

#: An int; a tuple, which is an ideal of FLINT polynomials; or a list of arguments.
Argument = int | tuple[object, ...] | list["Argument"]


def variable_names(count: int) -> tuple[str, ...]:
    """Return the names that Singular sees. Users' names never reach it."""
    return tuple(f"v{index}" for index in range(count))


@dataclass(frozen=True)
class Request:
    """A procedure and its arguments, in a polynomial ring ordered by degrevlex."""

    procedure: str
    characteristic: int
    variables: int
    arguments: Sequence[Argument]

    def program(self, reply_path: str) -> Iterator[str]:
        """Yield, in pieces, the program that makes the call and writes its value as JSON."""
        names = ",".join(variable_names(max(self.variables, 1)))  # Singular has no ring without variables
        yield f"ring requestRing = {self.characteristic},({names}),dp;\n"
        yield f'reply("{reply_path}", {self.procedure}('
        yield from _listed(self.arguments)
        yield "));\nkill requestRing;\n"


def _listed(arguments: Sequence[Argument]) -> Iterator[str]:
    for index, argument in enumerate(arguments):
        if index:
            yield ",\n"
        if isinstance(argument, int):
            yield str(int(argument))
        elif isinstance(argument, tuple):
            yield "ideal("
            for position, polynomial in enumerate(argument or (0,)):
                yield f",\n{polynomial}" if position else str(polynomial)
            yield ")"
        else:
            yield "list("
            yield from _listed(argument)
            yield ")"
