import time
import uuid
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Literal, Self

import grpc

from jusante._backtest import Backtest
from jusante._connection import Connection
from jusante._errors import InputError, NotOptimalError, RunError, ServiceError, error_of
from jusante._hedge import Hedge
from jusante._inputs import FilePath, InflowKindName, TableSource, inflow_kind_of, read_input, table_of, upload_requests
from jusante._plan import Plan
from jusante._study import Study
from jusante.v1 import case_pb2, ensemble_pb2, hedge_pb2, ingestion_pb2, plan_pb2, results_pb2, run_pb2, scheduler_pb2
from jusante.v1.ingestion_pb2 import UploadCaseResponse
from jusante.v1.ingestion_pb2_grpc import IngestionServiceStub
from jusante.v1.problems_pb2 import InputProblem
from jusante.v1.results_pb2_grpc import ResultsServiceStub
from jusante.v1.retention_pb2 import (
    ApplyRetentionRequest,
    ApplyRetentionResponse,
    DeleteCaseRequest,
    DeleteRunRequest,
    PinRunRequest,
    UnpinRunRequest,
)
from jusante.v1.retention_pb2_grpc import RetentionServiceStub
from jusante.v1.run_pb2 import Run
from jusante.v1.scheduler_pb2_grpc import SchedulerServiceStub
from jusante.v1.status_pb2 import GetStatusRequest, GetStatusResponse
from jusante.v1.status_pb2_grpc import StatusServiceStub

_ENDS = (run_pb2.RUN_STATE_FINISHED, run_pb2.RUN_STATE_REJECTED, run_pb2.RUN_STATE_FAILED, run_pb2.RUN_STATE_CANCELLED)


class Client:
    """Talks to the services at HOST:PORT. The defaults are JUSANTE_SERVER, JUSANTE_TOKEN and JUSANTE_TLS_CA."""

    def __init__(
        self, server: str | None = None, *, token: str | None = None, tls: bool = False, tls_ca: FilePath | None = None
    ) -> None:
        self._connection = Connection(server, token, tls, tls_ca)
        self._call = self._connection.call
        self._write = self._connection.write
        self._metadata = self._connection.metadata
        self._ingestion = IngestionServiceStub(self._connection.channel)
        self._results = ResultsServiceStub(self._connection.channel)
        self._retention = RetentionServiceStub(self._connection.channel)
        self._scheduler = SchedulerServiceStub(self._connection.channel)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._connection.channel.close()

    def status(self) -> GetStatusResponse:
        """How the services are doing: `healthy`, their `problems` and their figures."""
        stub = StatusServiceStub(self._connection.channel)
        try:
            return stub.GetStatus(GetStatusRequest(), metadata=self._metadata, timeout=8)
        except grpc.RpcError as failure:
            # An outage is what the caller wants to hear of, so it is not waited out.
            raise error_of(failure) from None

    def upload(
        self,
        path: FilePath,
        *,
        case_id: str = "",
        months: int | None = None,
        inflow_year: int | Literal["mean"] | None = None,
        final_storage: float | Literal["initial"] | None = None,
        level_months: int | None = None,
        physical_only: bool = False,
        deck: str | None = None,
        inflows: TableSource | None = None,
        inflow_kind: InflowKindName | None = None,
        volumes: TableSource | None = None,
        demand: TableSource | None = None,
        idempotency_key: str | None = None,
    ) -> UploadCaseResponse:
        """Stores a deck, a workbook or a JSON case as a version of a case. The reply's notes say what was left out."""
        content = read_input(Path(path))
        options = ingestion_pb2.LoadOptions(
            months=months,
            inflow_year=None if inflow_year is None else str(inflow_year),
            final_storage=None if final_storage is None else str(final_storage),
            level_months=level_months,
            physical_only=physical_only,
            deck=deck,
            inflows=table_of("inflows", inflows),
            inflow_kind=inflow_kind_of(inflow_kind),
            volumes=table_of("volumes", volumes),
            demand=table_of("demand", demand),
        )
        header = ingestion_pb2.UploadHeader(
            case_id=case_id, file_name=Path(path).resolve().name, byte_count=len(content), options=options
        )
        return self._write(
            lambda metadata, timeout: self._ingestion.UploadCase(
                upload_requests(header, content), metadata=metadata, timeout=timeout
            ),
            idempotency_key,
        )

    def submit(
        self,
        case: UploadCaseResponse | str,
        *,
        version: int | None = None,
        name: str = "",
        inflow_years: Iterable[int] | None = None,
        method: Literal["default", "thesis"] = "default",
        time_limit_seconds: float | None = None,
        iteration_limit: int | None = None,
        labels: Mapping[str, str] | None = None,
        idempotency_key: str | None = None,
    ) -> Run:
        """Starts a run of an upload, or of a case's id, by default at its latest `version`.

        With `inflow_years`, it is a study. Listings show `name`.
        """
        request = _run_request(case, version, name, method, time_limit_seconds, iteration_limit, labels)
        if inflow_years is not None:
            scenarios = [ensemble_pb2.Scenario(name=str(year), inflow_year=year) for year in inflow_years]
            request.study.CopyFrom(ensemble_pb2.StudyRequest(scenarios=scenarios))
        return self._submit(request, idempotency_key)

    def submit_hedge(
        self,
        case: UploadCaseResponse | str,
        *,
        version: int | None = None,
        name: str = "",
        scenarios: TableSource | None = None,
        inflow_kind: InflowKindName | None = None,
        scenario_model: Literal["parpa", "years"] | None = None,
        scenario_count: int | None = None,
        seed: int | None = None,
        months: int | None = None,
        risk: tuple[float, float] | None = None,
        ending: Literal["computed", "case"] | None = None,
        time_limit_seconds: float | None = None,
        iteration_limit: int | None = None,
        labels: Mapping[str, str] | None = None,
        idempotency_key: str | None = None,
    ) -> Run:
        """Starts a hedge, with the options of `jusante hedge`. `risk` is alpha and lambda."""
        request = _run_request(case, version, name, "default", time_limit_seconds, iteration_limit, labels)
        settings = hedge_pb2.HedgeSettings(
            scenario_model=hedge_pb2.ScenarioModel.Value(f"SCENARIO_MODEL_{(scenario_model or 'unspecified').upper()}"),
            scenario_count=scenario_count,
            seed=seed,
            months=months,
            risk=_risk(risk),
            ending=hedge_pb2.Ending.Value(f"ENDING_{(ending or 'unspecified').upper()}"),
        )
        request.MergeFrom(
            ingestion_pb2.SubmitRunRequest(
                hedge=settings,
                scenario_table=table_of("scenarios", scenarios),
                scenario_kind=inflow_kind_of(inflow_kind),
            )
        )
        run = self._submit(request, idempotency_key)
        if not run.HasField("hedge"):
            # A server that does not know the field takes the request for a plan.
            self.cancel(run)
            raise ServiceError(grpc.StatusCode.UNIMPLEMENTED, "the server cannot hedge, and needs an upgrade")
        return run

    def submit_backtest(
        self,
        case: UploadCaseResponse | str,
        *,
        version: int | None = None,
        name: str = "",
        inflow_years: Iterable[int],
        policies: Iterable[str],
        scenario_model: Literal["parpa", "years"] | None = None,
        scenario_count: int | None = None,
        seed: int | None = None,
        risk: tuple[float, float] | None = None,
        look_ahead_months: int | None = None,
        time_limit_seconds: float | None = None,
        iteration_limit: int | None = None,
        labels: Mapping[str, str] | None = None,
        idempotency_key: str | None = None,
    ) -> Run:
        """Starts a backtest of policies, such as ["conditioned", "hedge"], with the options of `jusante backtest`."""
        backtest = ensemble_pb2.BacktestRequest(
            inflow_years=inflow_years,
            policies=[policies] if isinstance(policies, str) else policies,
            scenario_model=scenario_model,
            scenario_count=scenario_count,
            seed=seed,
            risk=_risk(risk),
            look_ahead_months=look_ahead_months,
        )
        if not backtest.policies:
            raise InputError([InputProblem(place="policies", cause="must hold at least one")])
        request = _run_request(case, version, name, "default", time_limit_seconds, iteration_limit, labels)
        request.backtest.CopyFrom(backtest)
        run = self._submit(request, idempotency_key)
        if not run.ensemble.policy_count:
            # A server that does not know the field runs a forecaster.
            self.cancel(run)
            raise ServiceError(
                grpc.StatusCode.UNIMPLEMENTED, "the server cannot compare policies, and needs an upgrade"
            )
        return run

    def _submit(self, request: ingestion_pb2.SubmitRunRequest, idempotency_key: str | None) -> Run:
        request.idempotency_key = idempotency_key or str(uuid.uuid4())
        return self._write(
            lambda metadata, timeout: self._ingestion.SubmitRun(request, metadata=metadata, timeout=timeout),
            request.idempotency_key,
        ).run

    def runs(
        self,
        *,
        case_id: str = "",
        kind: Literal["plan", "hedge", "study", "backtest"] | None = None,
        schedule: str = "",
        submitted_by: str = "",
        labels: Mapping[str, str] | None = None,
        idempotency_key: str = "",
    ) -> Iterator[Run]:
        """The runs that meet all the given filters, newest first. Pages are fetched as they are needed."""
        request = results_pb2.ListRunsRequest(
            case_id=case_id,
            kind=run_pb2.RunKind.Value(f"RUN_KIND_{(kind or 'unspecified').upper()}"),
            schedule=schedule,
            submitted_by=submitted_by,
            labels=labels,
            idempotency_key=idempotency_key,
        )
        while True:
            page = self._call(lambda: self._results.ListRuns(request, metadata=self._metadata))
            yield from page.runs
            if not page.next_page_token:
                return
            request.page_token = page.next_page_token

    def wait(
        self, run: Run | str, *, timeout: float | None = None, on_run: Callable[[Run], object] | None = None
    ) -> Run:
        """The run once it has finished. After `timeout` seconds it raises TimeoutError, and the run goes on.

        `on_run` gets the run whenever it changes: its `state`, `ensemble.ended_members` or `hedge.ending_plans`.
        """
        request = results_pb2.WatchRunRequest(run_id=_run_id(run))
        deadline = None if timeout is None else time.monotonic() + timeout

        def watch() -> Run | None:
            left = None if deadline is None else max(0.0, deadline - time.monotonic())
            for response in self._results.WatchRun(request, timeout=left, metadata=self._metadata):
                self._connection.note_answer()
                if on_run and response.HasField("run"):
                    on_run(response.run)
                if response.run.state in _ENDS:
                    return response.run
            return None

        ended = None
        while ended is None:
            if deadline is not None and time.monotonic() >= deadline:
                raise TimeoutError(f"run {request.run_id} has not ended after {timeout} s")
            try:
                ended = self._call(watch)
            except ServiceError as error:
                if deadline is None or error.code != grpc.StatusCode.DEADLINE_EXCEEDED:
                    raise
        if ended.state == run_pb2.RUN_STATE_REJECTED:
            raise InputError(ended.problems or [InputProblem(place=f"run {ended.id}", cause=ended.reason)])
        if ended.state != run_pb2.RUN_STATE_FINISHED:
            raise RunError(ended)
        return ended

    def cancel(self, run: Run | str) -> Run:
        """A run that has already ended stays as it is: look at the state that comes back."""
        request = ingestion_pb2.CancelRunRequest(run_id=_run_id(run))
        return self._call(lambda: self._ingestion.CancelRun(request, metadata=self._metadata)).run

    def plan(self, run: Run | str) -> Plan:
        """Waits for a run's plan, and raises NotOptimalError if it is not optimal."""
        request = results_pb2.GetPlanRequest(run_id=self.wait(run).id)
        message = plan_pb2.Plan()
        for response in self._call(lambda: list(self._results.GetPlan(request, metadata=self._metadata))):
            message.MergeFrom(response.part)
        if message.status != plan_pb2.PLAN_STATUS_OPTIMAL:
            raise NotOptimalError(Plan(message))
        return Plan(message)

    def hedge(self, run: Run | str) -> Hedge:
        """Waits for the result of `submit_hedge` or of a schedule, and raises NotOptimalError if it is not optimal."""
        ended = self.wait(run)
        if not ended.HasField("hedge"):
            raise InputError([InputProblem(place=f"run {ended.id}", cause="is not a hedge")])
        request = results_pb2.GetHedgeRequest(run_id=ended.id)
        responses = self._call(lambda: list(self._results.GetHedge(request, metadata=self._metadata)))
        hedge = Hedge(b"".join(response.chunk for response in responses))
        if hedge.status != "optimal":
            raise NotOptimalError(hedge)
        return hedge

    def study(self, run: Run | str) -> Study:
        """Waits for the result of a run that was submitted with `inflow_years`."""
        return Study(self._ensemble(run, "study"))

    def backtest(self, run: Run | str) -> Backtest:
        """Waits for the result of `submit_backtest`. Check its `members()` for years that were not completed."""
        return Backtest(self._ensemble(run, "backtest"))

    def _ensemble(self, run: Run | str, kind: str) -> bytes:
        ended = self.wait(run)
        if ended.ensemble.kind != ensemble_pb2.EnsembleKind.Value(f"ENSEMBLE_KIND_{kind.upper()}"):
            raise InputError([InputProblem(place=f"run {ended.id}", cause=f"is not a {kind}")])
        request = results_pb2.GetEnsembleRequest(run_id=ended.id)
        responses = self._call(lambda: list(self._results.GetEnsemble(request, metadata=self._metadata)))
        return b"".join(response.chunk for response in responses)

    def pin(self, run: Run | str) -> Run:
        """Keeps a run from being deleted, by hand or by a rule."""
        request = PinRunRequest(run_id=_run_id(run))
        return self._call(lambda: self._retention.PinRun(request, metadata=self._metadata)).run

    def unpin(self, run: Run | str) -> Run:
        request = UnpinRunRequest(run_id=_run_id(run))
        return self._call(lambda: self._retention.UnpinRun(request, metadata=self._metadata)).run

    def delete_run(self, run: Run | str) -> None:
        """Deletes a run that has ended, unless it is pinned or a schedule needs it."""
        request = DeleteRunRequest(run_id=_run_id(run))
        self._call(lambda: self._retention.DeleteRun(request, metadata=self._metadata))

    def delete_case(self, case_id: str, *, version: int | None = None) -> list[int]:
        """Deletes every version of a case, or one, unless a run or a schedule needs it. Gives their numbers."""
        request = DeleteCaseRequest(case_id=case_id, version=version)
        return list(self._call(lambda: self._retention.DeleteCase(request, metadata=self._metadata)).versions)

    def apply_retention(self, *, days: float | None = None, dry_run: bool = False) -> ApplyRetentionResponse:
        """Deletes the runs that ended more than `days` ago. With no `days`, applies the services' own rule."""
        request = ApplyRetentionRequest(days=days, dry_run=dry_run)
        return self._call(lambda: self._retention.ApplyRetention(request, metadata=self._metadata))

    def send_forecast(
        self,
        case: UploadCaseResponse | str,
        *,
        inflows: TableSource | None = None,
        inflow_kind: InflowKindName | None = None,
        demand: TableSource | None = None,
        volumes: TableSource | None = None,
        idempotency_key: str | None = None,
    ) -> scheduler_pb2.SendDataResponse:
        """Stores a forecast, observed volumes or both, for every later replan by the case's schedules."""
        request = scheduler_pb2.SendDataRequest(
            case_id=_case_id(case),
            inflows=table_of("inflows", inflows),
            inflow_kind=inflow_kind_of(inflow_kind),
            demand=table_of("demand", demand),
            volumes=table_of("volumes", volumes),
        )
        return self._write(
            lambda metadata, timeout: self._scheduler.SendData(request, metadata=metadata, timeout=timeout),
            idempotency_key,
        )


def _run_request(
    case: UploadCaseResponse | str,
    version: int | None,
    name: str,
    method: str,
    time_limit_seconds: float | None,
    iteration_limit: int | None,
    labels: Mapping[str, str] | None,
) -> ingestion_pb2.SubmitRunRequest:
    return ingestion_pb2.SubmitRunRequest(
        case_id=_case_id(case),
        case_version=version or (0 if isinstance(case, str) else case.case_version.version),
        name=name,
        options=run_pb2.RunOptions(
            method=run_pb2.Method.Value(f"METHOD_{method.upper()}"),
            time_limit_seconds=time_limit_seconds,
            iteration_limit=iteration_limit,
        ),
        labels=labels,
    )


def _risk(shares: tuple[float, float] | None) -> case_pb2.Risk | None:
    return None if shares is None else case_pb2.Risk(**dict(zip(("alpha", "lambda"), shares, strict=True)))


def _case_id(case: UploadCaseResponse | str) -> str:
    return case if isinstance(case, str) else case.case_version.case_id


def _run_id(run: Run | str) -> str:
    return run if isinstance(run, str) else run.id
