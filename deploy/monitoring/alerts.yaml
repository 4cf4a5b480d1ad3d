# Prometheus's alert rules. Several processes report each gauge, so none is summed.
groups:
  - name: jusante
    rules:
      - alert: JusanteStoreDown
        expr: min(jusante_store_up) == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: MongoDB confirms no writes
          runbook: docs/monitoring.md#storedown
      - alert: JusanteBusDown
        expr: min(jusante_bus_up) == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: The streams of NATS take no writes
          runbook: docs/monitoring.md#busdown
      - alert: JusanteServiceDown
        expr: max by (name) (jusante_service_up) == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: The {{ $labels.name }} service is down
          runbook: docs/monitoring.md#servicedown
      - alert: JusanteNoSolver
        expr: max(jusante_solver_threads) == 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: No solver is running
          runbook: docs/monitoring.md#nosolver
      - alert: JusanteRunWaiting
        expr: max(jusante_waiting_oldest_seconds) > 1800
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: A run has waited for over 30 minutes
          runbook: docs/monitoring.md#runwaiting
      - alert: JusanteEventsUnpublished
        expr: max(jusante_unpublished_oldest_seconds) > 60
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: Runs have ended with no event
          runbook: docs/monitoring.md#eventsunpublished
      - alert: JusanteReplanMissed
        expr: max(jusante_missed_replans) > 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: A schedule's replan is late or gave no optimal plan
          runbook: docs/monitoring.md#replanmissed
      - alert: JusanteDataRefused
        expr: max(jusante_refused_data) > 0
        for: 1m
        labels: { severity: warning }
        annotations:
          summary: A forecast or an observation was refused
          runbook: docs/monitoring.md#datarefused
      - alert: JusanteDiskLow
        expr: min(jusante_disk_free_bytes) < 0.1 * max(jusante_disk_size_bytes) and min(jusante_disk_free_bytes) < 5 * 2^30
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: MongoDB's disk is nearly full
          runbook: docs/monitoring.md#disklow
      - alert: JusanteDiskFilling
        expr: min(predict_linear(jusante_disk_free_bytes[1d], 4 * 86400)) < 0
        for: 6h
        labels: { severity: warning }
        annotations:
          summary: MongoDB's disk will be full within four days
          runbook: docs/monitoring.md#diskfilling
      - alert: JusanteRunsFailed
        expr: sum(increase(jusante_run_outcomes_total{outcome="failed"}[1h])) > 0
        labels: { severity: warning }
        annotations:
          summary: A run failed within the last hour
          runbook: docs/monitoring.md#runsfailed
      - alert: JusanteMetricsMissing
        expr: absent(jusante_service_up)
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: Prometheus gets no status from Jusante
          runbook: docs/monitoring.md#metricsmissing
