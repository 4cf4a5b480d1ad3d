from collections.abc import Iterable

import grpc

from jusante._hedge import Hedge
from jusante._plan import Plan
from jusante.v1.problems_pb2 import InputProblem, InputProblems
from jusante.v1.run_pb2 import Run, RunState


class JusanteError(Exception):
    """The base of this package's errors."""


class InputError(JusanteError):
    """Input that cannot be used. Each of `problems` has a place and a cause."""

    def __init__(self, problems: Iterable[InputProblem], omitted: int = 0) -> None:
        self.problems = list(problems)
        lines = [f"{problem.place}: {problem.cause}" for problem in self.problems]
        super().__init__(_printable([*lines, f"and {omitted} more"] if omitted else lines))


class ServiceError(JusanteError):
    """A call that the services refused, or that did not reach them."""

    def __init__(self, code: grpc.StatusCode, details: str) -> None:
        self.code = code
        self.details = details
        super().__init__(_printable([f"{code.name}: {details}"]))


class UnknownOutcomeError(ServiceError):
    """A write that may have been stored all the same. It is safe to repeat with `idempotency_key`."""

    def __init__(self, code: grpc.StatusCode, details: str, idempotency_key: str) -> None:
        self.idempotency_key = idempotency_key
        advice = f"The request may have been stored. It is safe to repeat it with idempotency_key={idempotency_key!r}"
        super().__init__(code, f"{details}. {advice}")


class RunError(JusanteError):
    """A run that failed or was cancelled."""

    def __init__(self, run: Run) -> None:
        self.run = run
        state = RunState.Name(run.state).removeprefix("RUN_STATE_").lower()
        super().__init__(_printable([f"run {run.id} ended as {state}", *([run.reason] if run.reason else [])]))


class NotOptimalError(JusanteError):
    """A plan or a hedge that is not fit to operate by. It is kept in `plan` or in `hedge`, with its diagnosis."""

    plan: Plan
    hedge: Hedge

    def __init__(self, plan: Plan | Hedge) -> None:
        if isinstance(plan, Hedge):
            self.hedge = plan
            kind, conflicts = "hedge", list(plan.conflicts()["message"])
        else:
            self.plan = plan
            kind, conflicts = "plan", [conflict.message for conflict in plan.message.conflicts]
        super().__init__(_printable([f"the {kind} is not optimal: its status is {plan.status}", *conflicts[:5]]))


def trailers_of(failure: grpc.RpcError) -> Iterable[tuple[str, str | bytes]]:
    return failure.trailing_metadata() or ()  # type: ignore[return-value]


def error_of(failure: grpc.RpcError) -> JusanteError:
    for key, value in trailers_of(failure):
        if key == "jusante-problems-bin" and isinstance(value, bytes):
            found = InputProblems.FromString(value)
            return InputError(found.problems, found.omitted)
    return ServiceError(failure.code(), failure.details() or "")


def _printable(lines: Iterable[str]) -> str:
    """A traceback ends on a terminal, which would obey the control characters in a name."""
    return "\n".join("".join(sign if sign.isprintable() else ascii(sign)[1:-1] for sign in line) for line in lines)
