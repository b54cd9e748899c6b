rule_files: [../rules/recording.yml, ../rules/health.yml]
evaluation_interval: 5s
group_eval_order: [gateway-recording, gateway-health]
tests:
  - name: the only process stops
    interval: 5s
    input_series:
      - series: 'up{job="gateway", instance="a"}'
        values: 1x5 0x20
    alert_rule_test:
      - {eval_time: 45s, alertname: GatewayDown, exp_alerts: []}
      - eval_time: 50s
        alertname: GatewayDown
        exp_alerts:
          - exp_labels: {severity: critical, audience: cta+crra+ops}
            exp_annotations:
              summary: "No gateway process answers: use the telephone"
              summary_fr: "La passerelle ne répond plus : passer au téléphone"
              runbook: docs/runbook.md#gatewaydown
      - {eval_time: 2m, alertname: GatewayInstanceDown, exp_alerts: []}

  - name: no target is left
    interval: 5s
    input_series: []
    alert_rule_test:
      - eval_time: 20s
        alertname: GatewayDown
        exp_alerts:
          - exp_labels: {severity: critical, audience: cta+crra+ops}
            exp_annotations:
              summary: "No gateway process answers: use the telephone"
              summary_fr: "La passerelle ne répond plus : passer au téléphone"
              runbook: docs/runbook.md#gatewaydown

  - name: a quick restart
    interval: 5s
    input_series:
      - series: 'up{job="gateway", instance="a"}'
        values: 1x5 0 0 1x20
    alert_rule_test:
      - {eval_time: 35s, alertname: GatewayDown, exp_alerts: []}
      - {eval_time: 1m, alertname: GatewayDown, exp_alerts: []}

  - name: one process of two stops
    interval: 5s
    input_series:
      - series: 'up{job="gateway", instance="a"}'
        values: 1 0x20
      - series: 'up{job="gateway", instance="b"}'
        values: 1x21
    alert_rule_test:
      - {eval_time: 1m, alertname: GatewayInstanceDown, exp_alerts: []}
      - eval_time: 65s
        alertname: GatewayInstanceDown
        exp_alerts:
          - exp_labels: {job: gateway, instance: a, severity: warning, audience: ops}
            exp_annotations:
              summary: "a does not answer; other processes do"
              summary_fr: "a ne répond plus ; d'autres processus répondent"
              runbook: docs/runbook.md#gatewayinstancedown
      - {eval_time: 65s, alertname: GatewayDown, exp_alerts: []}

  - name: the log is lost
    interval: 5s
    input_series:
      - series: 'up{job="gateway", instance="a"}'
        values: 1x20
      - series: 'gateway_log_up{instance="a"}'
        values: 1x5 0x14
    alert_rule_test:
      - eval_time: 25s
        alertname: DeadMansSwitch
        exp_alerts:
          - exp_labels: {severity: none, audience: watchdog}
            exp_annotations:
              summary: "All is well while this fires: raise the alarm when it stops"
              summary_fr: "Tout va bien tant que cette alerte arrive : donner l'alarme si elle cesse"
              runbook: docs/runbook.md#deadmansswitch
      - {eval_time: 30s, alertname: DeadMansSwitch, exp_alerts: []}
      - {eval_time: 45s, alertname: GatewayLogUnreachable, exp_alerts: []}
      - eval_time: 50s
        alertname: GatewayLogUnreachable
        exp_alerts:
          - exp_labels: {job: gateway, instance: a, severity: critical, audience: cta+crra+ops}
            exp_annotations:
              summary: "a cannot reach its log: confirm by telephone"
              summary_fr: "a n'atteint plus son journal : confirmer par téléphone"
              runbook: docs/runbook.md#gatewaylogunreachable

  - name: the log was never reached
    interval: 5s
    input_series:
      - series: 'up{job="gateway", instance="a"}'
        values: 1x20
    alert_rule_test:
      - eval_time: 20s
        alertname: GatewayLogUnreachable
        exp_alerts:
          - exp_labels: {job: gateway, instance: a, severity: critical, audience: cta+crra+ops}
            exp_annotations:
              summary: "a cannot reach its log: confirm by telephone"
              summary_fr: "a n'atteint plus son journal : confirmer par téléphone"
              runbook: docs/runbook.md#gatewaylogunreachable
      - {eval_time: 20s, alertname: DeadMansSwitch, exp_alerts: []}

  - name: the soundings stop
    interval: 5s
    input_series:
      - series: 'gateway_last_sounding_timestamp_seconds{instance="a"}'
        values: 0+5x12 60x20
    alert_rule_test:
      - {eval_time: 2m, alertname: GatewayFrozen, exp_alerts: []}
      - eval_time: 125s
        alertname: GatewayFrozen
        exp_alerts:
          - exp_labels: {instance: a, severity: critical, audience: cta+crra+ops}
            exp_annotations:
              summary: "a has stopped working: confirm by telephone"
              summary_fr: "a est figé : confirmer par téléphone"
              runbook: docs/runbook.md#gatewayfrozen

  - name: no worker takes over
    interval: 5s
    input_series:
      - series: 'gateway_partitions_expected{instance="a"}'
        values: 4x30
      - series: 'gateway_partitions_owned{instance="a"}'
        values: 2x30
      - series: 'gateway_partitions_owned{instance="b"}'
        values: 2x11 stale
    alert_rule_test:
      - {eval_time: 1m, alertname: GatewayPartitionsUnowned, exp_alerts: []}
      - eval_time: 95s
        alertname: GatewayPartitionsUnowned
        exp_alerts:
          - exp_labels: {severity: critical, audience: cta+crra+ops}
            exp_annotations:
              summary: "Some cases are neither delivered nor watched: use the telephone"
              summary_fr: "Des dossiers ne sont ni transmis ni surveillés : passer au téléphone"
              runbook: docs/runbook.md#gatewaypartitionsunowned

  - name: a rebalance
    interval: 5s
    input_series:
      - series: 'gateway_partitions_expected{instance="a"}'
        values: 4x30
      - series: 'gateway_partitions_owned{instance="a"}'
        values: 4x11 0 0 2x16
      - series: 'gateway_partitions_owned{instance="b"}'
        values: 0x13 2x16
    alert_rule_test:
      - {eval_time: 80s, alertname: GatewayPartitionsUnowned, exp_alerts: []}
      - {eval_time: 95s, alertname: GatewayPartitionsUnowned, exp_alerts: []}

  - name: a worker keeps failing
    interval: 5s
    input_series:
      - series: 'gateway_partitions_expected{instance="a"}'
        values: 1x30
      - series: 'gateway_partitions_owned{instance="a"}'
        values: 1x5 0 0 0 1 0 0 0 1 0 0 0 1 0 0 0 1
    alert_rule_test:
      - eval_time: 105s
        alertname: GatewayPartitionsUnowned
        exp_alerts:
          - exp_labels: {severity: critical, audience: cta+crra+ops}
            exp_annotations:
              summary: "Some cases are neither delivered nor watched: use the telephone"
              summary_fr: "Des dossiers ne sont ni transmis ni surveillés : passer au téléphone"
              runbook: docs/runbook.md#gatewaypartitionsunowned

  - name: timers give up waiting
    interval: 5s
    input_series:
      - series: 'gateway_partitions_stalled{instance="a"}'
        values: 0x5 1 0x20
    alert_rule_test:
      - {eval_time: 25s, alertname: GatewayStalled, exp_alerts: []}
      - eval_time: 30s
        alertname: GatewayStalled
        exp_alerts:
          - exp_labels: {severity: critical, audience: cta+crra+ops}
            exp_annotations:
              summary: "Messages are waiting unread, and alerts may be false: use the telephone"
              summary_fr: "Des messages ne sont pas lus, des alertes peuvent être fausses : passer au téléphone"
              runbook: docs/runbook.md#gatewaystalled
      - {eval_time: 70s, alertname: GatewayStalled, exp_alerts: []}

  - name: lag builds up, as both processes see
    interval: 5s
    input_series:
      - series: 'gateway_log_up{instance="a"}'
        values: 1x30
      - series: 'gateway_log_up{instance="b"}'
        values: 1x30
      - series: 'gateway_lag_records{instance="a", stage="rules"}'
        values: 3x5 500x24
      - series: 'gateway_lag_records{instance="b", stage="rules"}'
        values: 3x5 480x24
    alert_rule_test:
      - {eval_time: 85s, alertname: GatewayLagging, exp_alerts: []}
      - eval_time: 90s
        alertname: GatewayLagging
        exp_alerts:
          - exp_labels: {stage: rules, severity: warning, audience: ops}
            exp_annotations:
              summary: "500 records are waiting for the rules role"
              summary_fr: "500 messages attendent le rôle rules"
              runbook: docs/runbook.md#gatewaylagging

  - name: an old figure from a process that has lost the log
    interval: 5s
    input_series:
      - series: 'gateway_log_up{instance="a"}'
        values: 0x30
      - series: 'gateway_lag_records{instance="a", stage="rules"}'
        values: 500x30
    alert_rule_test:
      - {eval_time: 2m, alertname: GatewayLagging, exp_alerts: []}

  - name: the web role is not ready
    interval: 5s
    input_series:
      - series: 'gateway_ready{instance="a", check="web"}'
        values: 1 0x20
      - series: 'gateway_ready{instance="a", check="log"}'
        values: 0x21
    alert_rule_test:
      - {eval_time: 1m, alertname: GatewayNotReady, exp_alerts: []}
      - eval_time: 65s
        alertname: GatewayNotReady
        exp_alerts:
          - exp_labels: {instance: a, check: web, severity: critical, audience: ops}
            exp_annotations:
              summary: "a is not ready: web"
              summary_fr: "a n'est pas prêt : web"
              runbook: docs/runbook.md#gatewaynotready

  - name: a message is rejected before the first scrape
    interval: 5s
    input_series:
      - series: 'gateway_rejected_total{instance="a", partner="cad", reason="invalid"}'
        values: 1
      - series: 'gateway_start_time_seconds{instance="a"}'
        values: 0
    alert_rule_test:
      - eval_time: 0s
        alertname: PartnerMessagesRejected
        exp_alerts:
          - exp_labels: {partner: cad, reason: invalid, severity: critical, audience: ops}
            exp_annotations:
              summary: "A message from cad was rejected: invalid"
              summary_fr: "Un message de cad a été rejeté : invalid"
              runbook: docs/runbook.md#partnermessagesrejected

  - name: the Hub link drops for a moment, then for good
    interval: 5s
    input_series:
      - series: 'gateway_hub_connected{instance="a"}'
        values: 1 0 0 1x8 0x10
    alert_rule_test:
      - {eval_time: 40s, alertname: HubDisconnected, exp_alerts: []}
      - eval_time: 90s
        alertname: HubDisconnected
        exp_alerts:
          - exp_labels: {severity: critical, audience: cta+crra+ops}
            exp_annotations:
              summary: "The Hub Santé link is down: use the telephone"
              summary_fr: "La liaison Hub Santé est coupée : passer au téléphone"
              runbook: docs/runbook.md#hubdisconnected

  - name: the Hub stops confirming
    interval: 5s
    input_series:
      - series: 'gateway_hub_outbox{instance="a"}'
        values: 0 1 0x3 2x20
    alert_rule_test:
      - {eval_time: 70s, alertname: HubOutboxStuck, exp_alerts: []}
      - eval_time: 90s
        alertname: HubOutboxStuck
        exp_alerts:
          - exp_labels: {instance: a, severity: critical, audience: ops}
            exp_annotations:
              summary: "2 messages are waiting for the Hub Santé to take them"
              summary_fr: "2 messages attendent d'être acceptés par le Hub Santé"
              runbook: docs/runbook.md#huboutboxstuck
