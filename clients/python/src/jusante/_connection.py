import hashlib
import os
import re
import time
import uuid
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import grpc

from jusante._errors import ServiceError, UnknownOutcomeError, error_of, trailers_of

Result = TypeVar("Result")
Metadata = tuple[tuple[str, str], ...]

_OUTAGE_SECONDS = 120
_RETRY_SECONDS = 0.25
_WRITE_SECONDS = 600
_PASSING = (grpc.StatusCode.UNAVAILABLE, grpc.StatusCode.DEADLINE_EXCEEDED)
# How gRPC words a call that never left.
_NEVER_SENT = re.compile("failed to connect to all addresses|DNS resolution failed|errors resolving")
_OPTIONS = [
    ("grpc.keepalive_time_ms", 30_000),
    ("grpc.max_reconnect_backoff_ms", 2_000),
    # gRPC would send every call to the first of a name's addresses.
    ("grpc.lb_policy_name", "round_robin"),
]


class Connection:
    """Makes calls to one server."""

    def __init__(self, server: str | None, token: str | None, tls: bool, tls_ca: str | os.PathLike[str] | None) -> None:
        server = server or os.environ.get("JUSANTE_SERVER")
        if not server:
            raise ValueError("give the services' HOST:PORT, or set JUSANTE_SERVER")
        token = os.environ.get("JUSANTE_TOKEN", "") if token is None else token
        if not (token.isascii() and token.isprintable()):
            raise ValueError("a token has printable ASCII characters alone, and no line break")
        self.metadata: Metadata = (("authorization", f"Bearer {token}"),) if token else ()
        tls_ca = tls_ca or os.environ.get("JUSANTE_TLS_CA")
        if tls or tls_ca:
            credentials = grpc.ssl_channel_credentials(Path(tls_ca).read_bytes() if tls_ca else None)
            self.channel = grpc.secure_channel(server, credentials, _OPTIONS)
        else:
            self.channel = grpc.insecure_channel(server, _OPTIONS)
        self._answers = 0

    def note_answer(self) -> None:
        self._answers += 1

    def call(self, attempt: Callable[[], Result]) -> Result:
        """For a call that is safe to repeat.

        A server that has answered is given time to restart; one that never has is more likely a wrong address.
        """
        outage_began: float | None = None
        while True:
            answers_before = self._answers
            try:
                result = attempt()
            except grpc.RpcError as failure:
                if outage_began is None or self._answers > answers_before:
                    outage_began = time.monotonic()
                is_outage = failure.code() == grpc.StatusCode.UNAVAILABLE and self._answers > 0
                if not is_outage or time.monotonic() - outage_began > _OUTAGE_SECONDS:
                    raise error_of(failure) from None
                time.sleep(_RETRY_SECONDS)
            else:
                self.note_answer()
                return result

    def write(self, attempt: Callable[[Metadata, float], Result], idempotency_key: str | None = None) -> Result:
        """Repeats a write under one key. `attempt` is given the metadata and the timeout to call with."""
        key = idempotency_key or str(uuid.uuid4())
        header = key if re.fullmatch("[!-~]{1,200}", key) else hashlib.sha256(key.encode()).hexdigest()
        is_unknown = False

        def noted() -> Result:
            nonlocal is_unknown
            try:
                return attempt((*self.metadata, ("idempotency-key", header)), _WRITE_SECONDS)
            except grpc.RpcError as failure:
                is_told = any(name == "jusante-repeat-key-bin" for name, _ in trailers_of(failure))
                is_lost = failure.code() in _PASSING and not _NEVER_SENT.search(failure.details() or "")
                is_unknown = is_unknown or is_told or is_lost
                # The server is there, so the outage is behind it. Counted once, or the outage would never seem long.
                self._answers = self._answers or int(is_told)
                raise

        try:
            return self.call(noted)
        except ServiceError as error:
            # A later try that is turned away says nothing of an earlier one.
            if is_unknown and error.code != grpc.StatusCode.ALREADY_EXISTS:
                cause = error.details.partition(". The request may have been stored")[0]
                raise UnknownOutcomeError(error.code, cause, key) from None
            raise
