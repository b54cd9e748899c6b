rule_files: [../rules/health.yml]
evaluation_interval: 1m
tests:
  - name: input waiting
    interval: 1m
    input_series:
      - series: 'gateway_waiting_seconds{instance="a", stage="ingest"}'
        values: 1 2 14x8
    alert_rule_test:
      - {eval_time: 1m, alertname: InputWaiting, exp_alerts: []}
      - eval_time: 2m
        alertname: InputWaiting
        exp_alerts:
          - exp_labels: {stage: ingest, severity: critical, audience: cta+crra+ops}
            exp_annotations:
              summary: "Messages are held up at ingest: use the telephone"
              summary_fr: "Des messages sont bloqués à l'étape ingest : passer au téléphone"
              runbook: docs/runbook.md#inputwaiting

  - name: partner blocks input
    interval: 1m
    input_series:
      - series: 'gateway_input_blocked{instance="a", partner="cta"}'
        values: 0 0 1x8
    alert_rule_test:
      - {eval_time: 1m, alertname: PartnerBlocksInput, exp_alerts: []}
      - eval_time: 2m
        alertname: PartnerBlocksInput
        exp_alerts:
          - exp_labels: {partner: cta, severity: critical, audience: ops}
            exp_annotations:
              summary: "An open transaction of cta holds up its messages"
              summary_fr: "Une transaction ouverte de cta bloque ses messages"
              runbook: docs/runbook.md#partnerblocksinput

  - name: log reset
    interval: 1m
    input_series:
      - series: 'gateway_log_resets_total{instance="a", cause="truncated"}'
        values: 0 0 1x8
    alert_rule_test:
      - {eval_time: 1m, alertname: LogReset, exp_alerts: []}
      - eval_time: 2m
        alertname: LogReset
        exp_alerts:
          - exp_labels: {cause: truncated, severity: critical, audience: cta+crra+ops}
            exp_annotations:
              summary: "The log has lost messages: confirm open cases by telephone"
              summary_fr: "Le journal a perdu des messages : confirmer les dossiers en cours par téléphone"
              runbook: docs/runbook.md#logreset

  - name: stale input
    interval: 1m
    input_series:
      - series: 'gateway_stale_events_total{instance="a", partner="cta"}'
        values: 0 0 1x8
    alert_rule_test:
      - {eval_time: 1m, alertname: StaleInput, exp_alerts: []}
      - eval_time: 2m
        alertname: StaleInput
        exp_alerts:
          - exp_labels: {partner: cta, severity: warning, audience: ops}
            exp_annotations:
              summary: "Old events of cta were delivered, and not judged"
              summary_fr: "Des événements anciens de cta ont été remis sans être jugés"
              runbook: docs/runbook.md#staleinput

  - name: partner values unread
    interval: 1m
    input_series:
      - series: 'gateway_defects_total{instance="a", partner="cta", kind="unread"}'
        values: 0 1 30x8
    alert_rule_test:
      - {eval_time: 1m, alertname: PartnerValuesUnread, exp_alerts: []}
      - eval_time: 2m
        alertname: PartnerValuesUnread
        exp_alerts:
          - exp_labels: {partner: cta, severity: warning, audience: ops}
            exp_annotations:
              summary: "cta sends values that cannot be read"
              summary_fr: "cta envoie des valeurs illisibles"
              runbook: docs/runbook.md#partnervaluesunread

  - name: webhook down
    interval: 1m
    input_series:
      - series: 'gateway_webhook_failing_seconds{instance="a", webhook="cad"}'
        values: 0 5 65x8
    alert_rule_test:
      - {eval_time: 1m, alertname: WebhookDown, exp_alerts: []}
      - eval_time: 2m
        alertname: WebhookDown
        exp_alerts:
          - exp_labels: {webhook: cad, severity: critical, audience: ops}
            exp_annotations:
              summary: "The webhook cad gets nothing"
              summary_fr: "Le webhook cad ne reçoit rien"
              runbook: docs/runbook.md#webhookdown

  - name: reload refused
    interval: 1m
    input_series:
      - series: 'gateway_reload_failed{instance="a"}'
        values: 0 0 1x8
    alert_rule_test:
      - {eval_time: 1m, alertname: ReloadRefused, exp_alerts: []}
      - eval_time: 2m
        alertname: ReloadRefused
        exp_alerts:
          - exp_labels: {instance: a, severity: warning, audience: ops}
            exp_annotations:
              summary: "a keeps its old settings, and would not restart"
              summary_fr: "a garde ses anciens réglages, et ne redémarrerait pas"
              runbook: docs/runbook.md#reloadrefused

  - name: access unshared
    interval: 1m
    input_series:
      - series: 'gateway_web_unshared{instance="a"}'
        values: 0 0 1x8
    alert_rule_test:
      - {eval_time: 4m, alertname: AccessUnshared, exp_alerts: []}
      - eval_time: 8m
        alertname: AccessUnshared
        exp_alerts:
          - exp_labels: {instance: a, severity: warning, audience: ops}
            exp_annotations:
              summary: "Tokens or audit records are on a alone"
              summary_fr: "Des jetons ou des traces ne sont que sur a"
              runbook: docs/runbook.md#accessunshared
