# promtool test rules deploy/monitoring/alerts.test.yaml. Each alert is first silent, and then fires.
rule_files: [alerts.yaml]
tests:
  - interval: 1m
    input_series:
      - { series: 'jusante_store_up{instance="a"}', values: 1x20 }
      - { series: 'jusante_store_up{instance="b"}', values: 1 0 1 1 0x10 }
    alert_rule_test:
      - { alertname: JusanteStoreDown, eval_time: 2m }
      - alertname: JusanteStoreDown
        eval_time: 6m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: MongoDB confirms no writes
              runbook: docs/monitoring.md#storedown
  - interval: 1m
    input_series:
      - { series: "jusante_bus_up", values: 1 0 1 1 0x10 }
    alert_rule_test:
      - { alertname: JusanteBusDown, eval_time: 2m }
      - alertname: JusanteBusDown
        eval_time: 6m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: The streams of NATS take no writes
              runbook: docs/monitoring.md#busdown
  - interval: 1m
    input_series:
      - { series: 'jusante_service_up{name="results"}', values: 1 0 0 1 0x10 }
      - { series: 'jusante_service_up{name="ingestion"}', values: 1x20 }
    alert_rule_test:
      - { alertname: JusanteServiceDown, eval_time: 3m }
      - alertname: JusanteServiceDown
        eval_time: 7m
        exp_alerts:
          - exp_labels: { severity: critical, name: results }
            exp_annotations:
              summary: The results service is down
              runbook: docs/monitoring.md#servicedown
  - interval: 1m
    input_series:
      - { series: "jusante_solver_threads", values: 2 0x10 }
    alert_rule_test:
      - { alertname: JusanteNoSolver, eval_time: 4m }
      - alertname: JusanteNoSolver
        eval_time: 7m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: No solver is running
              runbook: docs/monitoring.md#nosolver
  - interval: 1m
    input_series:
      - { series: "jusante_waiting_oldest_seconds", values: 0+60x40 }
    alert_rule_test:
      - { alertname: JusanteRunWaiting, eval_time: 30m }
      - alertname: JusanteRunWaiting
        eval_time: 33m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: A run has waited for over 30 minutes
              runbook: docs/monitoring.md#runwaiting
  - interval: 1m
    input_series:
      - { series: "jusante_unpublished_oldest_seconds", values: 0+60x10 }
    alert_rule_test:
      - { alertname: JusanteEventsUnpublished, eval_time: 5m }
      - alertname: JusanteEventsUnpublished
        eval_time: 8m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: Runs have ended with no event
              runbook: docs/monitoring.md#eventsunpublished
  - interval: 1m
    input_series:
      - { series: "jusante_missed_replans", values: 0 1x10 }
    alert_rule_test:
      - { alertname: JusanteReplanMissed, eval_time: 4m }
      - alertname: JusanteReplanMissed
        eval_time: 7m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: A schedule's replan is late or gave no optimal plan
              runbook: docs/monitoring.md#replanmissed
  - interval: 1m
    input_series:
      - { series: "jusante_refused_data", values: 0 0 1x5 }
    alert_rule_test:
      - { alertname: JusanteDataRefused, eval_time: 1m }
      - alertname: JusanteDataRefused
        eval_time: 4m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: A forecast or an observation was refused
              runbook: docs/monitoring.md#datarefused
  - interval: 1m
    input_series:
      - { series: "jusante_disk_size_bytes", values: 1e12x10 }
      - { series: "jusante_disk_free_bytes", values: 5e10x4 4e9x5 }
    alert_rule_test:
      - { alertname: JusanteDiskLow, eval_time: 4m }
      - alertname: JusanteDiskLow
        eval_time: 7m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: MongoDB's disk is nearly full
              runbook: docs/monitoring.md#disklow
  - interval: 1m
    input_series:
      - { series: "jusante_disk_free_bytes", values: 1e10-5e6x480 }
    alert_rule_test:
      - { alertname: JusanteDiskFilling, eval_time: 5h }
      - alertname: JusanteDiskFilling
        eval_time: 7h
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: MongoDB's disk will be full within four days
              runbook: docs/monitoring.md#diskfilling
  - interval: 1m
    input_series:
      - { series: 'jusante_run_outcomes_total{outcome="failed"}', values: 0x4 1x5 }
      - { series: 'jusante_run_outcomes_total{outcome="optimal"}', values: 0+1x10 }
    alert_rule_test:
      - { alertname: JusanteRunsFailed, eval_time: 4m }
      - alertname: JusanteRunsFailed
        eval_time: 6m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: A run failed within the last hour
              runbook: docs/monitoring.md#runsfailed
  - interval: 1m
    input_series:
      - { series: 'jusante_service_up{name="ingestion"}', values: 1x5 stale }
    alert_rule_test:
      - { alertname: JusanteMetricsMissing, eval_time: 9m }
      - alertname: JusanteMetricsMissing
        eval_time: 12m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: Prometheus gets no status from Jusante
              runbook: docs/monitoring.md#metricsmissing
