# The gateway's own health. The call rooms hear of what makes it unsafe to rely on.
# Every threshold here is this project's default. See policy.yml on young counters.
groups:
  - name: gateway-health
    rules:
      - alert: GatewayDown
        expr: absent(up{job="gateway"} == 1)
        for: 20s
        labels: {severity: critical, audience: cta+crra+ops}
        annotations:
          summary: "No gateway process answers: use the telephone"
          summary_fr: "La passerelle ne répond plus : passer au téléphone"
          runbook: docs/runbook.md#gatewaydown

      - alert: GatewayInstanceDown
        expr: up{job="gateway"} == 0 and on () count(up{job="gateway"} == 1)
        for: 1m
        labels: {severity: warning, audience: ops}
        annotations:
          summary: "{{ $labels.instance }} does not answer; other processes do"
          summary_fr: "{{ $labels.instance }} ne répond plus ; d'autres processus répondent"
          runbook: docs/runbook.md#gatewayinstancedown

      # Not `gateway_log_up == 0`: a process that has never reached the log has no such series.
      - alert: GatewayLogUnreachable
        expr: up{job="gateway"} == 1 unless on (instance) gateway_log_up == 1
        for: 20s
        labels: {severity: critical, audience: cta+crra+ops}
        annotations:
          summary: "{{ $labels.instance }} cannot reach its log: confirm by telephone"
          summary_fr: "{{ $labels.instance }} n'atteint plus son journal : confirmer par téléphone"
          runbook: docs/runbook.md#gatewaylogunreachable

      - alert: GatewayFrozen
        expr: time() - gateway_last_sounding_timestamp_seconds > 60
        labels: {severity: critical, audience: cta+crra+ops}
        annotations:
          summary: "{{ $labels.instance }} has stopped working: confirm by telephone"
          summary_fr: "{{ $labels.instance }} est figé : confirmer par téléphone"
          runbook: docs/runbook.md#gatewayfrozen

      # The median, as a worker whose every commit fails owns its partition now and then.
      - alert: GatewayPartitionsUnowned
        expr: |
          quantile_over_time(0.5, sum(gateway_partitions_owned)[30s:5s])
          < max(gateway_partitions_expected)
        for: 15s
        labels: {severity: critical, audience: cta+crra+ops}
        annotations:
          summary: "Some cases are neither delivered nor watched: use the telephone"
          summary_fr: "Des dossiers ne sont ni transmis ni surveillés : passer au téléphone"
          runbook: docs/runbook.md#gatewaypartitionsunowned

      # No hold time: the gateway has already waited timers.stall_seconds.
      - alert: GatewayStalled
        expr: sum(max_over_time(gateway_partitions_stalled[30s])) > 0
        labels: {severity: critical, audience: cta+crra+ops}
        annotations:
          summary: "Messages are waiting unread, and alerts may be false: use the telephone"
          summary_fr: "Des messages ne sont pas lus, des alertes peuvent être fausses : passer au téléphone"
          runbook: docs/runbook.md#gatewaystalled

      - alert: GatewayLagging
        expr: stage:gateway_lag_records:max > 100
        for: 1m
        labels: {severity: warning, audience: ops}
        annotations:
          summary: "{{ $value }} records are waiting for the {{ $labels.stage }} role"
          summary_fr: "{{ $value }} messages attendent le rôle {{ $labels.stage }}"
          runbook: docs/runbook.md#gatewaylagging

      - alert: GatewayDeliverySlow
        expr: job:gateway_delivery_latency_seconds:p99_5m > 5
        for: 6m # Longer than the window, so that catching up once does not count.
        labels: {severity: warning, audience: ops}
        annotations:
          summary: "More than 1 event in 100 takes over 5 s to be delivered"
          summary_fr: "Plus d'un événement sur 100 met plus de 5 s à être transmis"
          runbook: docs/runbook.md#gatewaydeliveryslow

      - alert: GatewayRestarting
        expr: changes(gateway_start_time_seconds[15m]) >= 3
        labels: {severity: warning, audience: ops}
        annotations:
          summary: "{{ $labels.instance }} has restarted {{ $value }} times in 15 minutes"
          summary_fr: "{{ $labels.instance }} a redémarré {{ $value }} fois en 15 minutes"
          runbook: docs/runbook.md#gatewayrestarting

      # The log, the input and the rules role have alerts of their own.
      - alert: GatewayNotReady
        expr: gateway_ready{check!~"log|rules|input"} == 0
        for: 1m
        labels: {severity: critical, audience: ops}
        annotations:
          summary: "{{ $labels.instance }} is not ready: {{ $labels.check }}"
          summary_fr: "{{ $labels.instance }} n'est pas prêt : {{ $labels.check }}"
          runbook: docs/runbook.md#gatewaynotready

      - alert: GatewayRuleFailing
        expr: |
          sum by (rule) (
            (gateway_rule_failures_total > 0 and on (instance) time() - gateway_start_time_seconds < 900)
            or increase(gateway_rule_failures_total[15m])
          ) > 0
        labels: {severity: critical, audience: ops}
        annotations:
          summary: "{{ $labels.rule }} has failed: events are delivered, alerts may be missing"
          summary_fr: "{{ $labels.rule }} a échoué : les événements passent, des alertes peuvent manquer"
          runbook: docs/runbook.md#gatewayrulefailing

      - alert: PartnerSilent
        expr: |
          (partner:gateway_silence_seconds:min > 1800)
          * on (partner) group_left (side, territory) max by (partner, side, territory) (gateway_partner_info)
        labels: {severity: warning, audience: "{{ $labels.side }}+ops"}
        annotations:
          summary: "{{ $labels.partner }} has sent nothing for over 30 minutes"
          summary_fr: "{{ $labels.partner }} n'a rien envoyé depuis plus de 30 minutes"
          runbook: docs/runbook.md#partnersilent

      # Any rejected message may be a call.
      - alert: PartnerMessagesRejected
        expr: |
          sum by (partner, reason) (
            (gateway_rejected_total > 0 and on (instance) time() - gateway_start_time_seconds < 300)
            or increase(gateway_rejected_total[5m])
          ) > 0
        labels: {severity: critical, audience: ops}
        annotations:
          summary: "A message from {{ $labels.partner }} was rejected: {{ $labels.reason }}"
          summary_fr: "Un message de {{ $labels.partner }} a été rejeté : {{ $labels.reason }}"
          runbook: docs/runbook.md#partnermessagesrejected

      - alert: PartnerClockAhead
        expr: sum by (partner) (increase(gateway_future_events_total[15m])) > 0
        labels: {severity: warning, audience: ops}
        annotations:
          summary: "{{ $labels.partner }} dates its events in the future"
          summary_fr: "{{ $labels.partner }} date ses événements dans le futur"
          runbook: docs/runbook.md#partnerclockahead

      - alert: InputWaiting
        expr: max by (stage) (gateway_waiting_seconds) >= 10
        labels: {severity: critical, audience: cta+crra+ops}
        annotations:
          summary: "Messages are held up at {{ $labels.stage }}: use the telephone"
          summary_fr: "Des messages sont bloqués à l'étape {{ $labels.stage }} : passer au téléphone"
          runbook: docs/runbook.md#inputwaiting

      - alert: PartnerBlocksInput
        expr: max by (partner) (gateway_input_blocked) == 1
        labels: {severity: critical, audience: ops}
        annotations:
          summary: "An open transaction of {{ $labels.partner }} holds up its messages"
          summary_fr: "Une transaction ouverte de {{ $labels.partner }} bloque ses messages"
          runbook: docs/runbook.md#partnerblocksinput

      - alert: LogReset
        expr: |
          sum by (cause) (
            (gateway_log_resets_total > 0 and on (instance) time() - gateway_start_time_seconds < 900)
            or increase(gateway_log_resets_total[15m])
          ) > 0
        labels: {severity: critical, audience: cta+crra+ops}
        annotations:
          summary: "The log has lost messages: confirm open cases by telephone"
          summary_fr: "Le journal a perdu des messages : confirmer les dossiers en cours par téléphone"
          runbook: docs/runbook.md#logreset

      - alert: StaleInput
        expr: |
          sum by (partner) (
            (gateway_stale_events_total > 0 and on (instance) time() - gateway_start_time_seconds < 900)
            or increase(gateway_stale_events_total[15m])
          ) > 0
        labels: {severity: warning, audience: ops}
        annotations:
          summary: "Old events of {{ $labels.partner }} were delivered, and not judged"
          summary_fr: "Des événements anciens de {{ $labels.partner }} ont été remis sans être jugés"
          runbook: docs/runbook.md#staleinput

      - alert: PartnerValuesUnread
        expr: sum by (partner) (increase(gateway_defects_total{kind="unread"}[1h])) > 10
        labels: {severity: warning, audience: ops}
        annotations:
          summary: "{{ $labels.partner }} sends values that cannot be read"
          summary_fr: "{{ $labels.partner }} envoie des valeurs illisibles"
          runbook: docs/runbook.md#partnervaluesunread

      - alert: WebhookDown
        expr: |
          max by (webhook) (gateway_webhook_failing_seconds) > 30
          or sum by (webhook) (increase(gateway_webhook_messages_total{result="dropped"}[10m])) > 0
        labels: {severity: critical, audience: ops}
        annotations:
          summary: "The webhook {{ $labels.webhook }} gets nothing"
          summary_fr: "Le webhook {{ $labels.webhook }} ne reçoit rien"
          runbook: docs/runbook.md#webhookdown

      - alert: ReloadRefused
        expr: gateway_reload_failed == 1
        labels: {severity: warning, audience: ops}
        annotations:
          summary: "{{ $labels.instance }} keeps its old settings, and would not restart"
          summary_fr: "{{ $labels.instance }} garde ses anciens réglages, et ne redémarrerait pas"
          runbook: docs/runbook.md#reloadrefused

      - alert: AccessUnshared
        expr: gateway_web_unshared == 1
        for: 5m
        labels: {severity: warning, audience: ops}
        annotations:
          summary: "Tokens or audit records are on {{ $labels.instance }} alone"
          summary_fr: "Des jetons ou des traces ne sont que sur {{ $labels.instance }}"
          runbook: docs/runbook.md#accessunshared

      # A standby reports 0, so this also fires when no hub role is at work.
      - alert: HubDisconnected
        expr: max(gateway_hub_connected) == 0
        for: 30s
        labels: {severity: critical, audience: cta+crra+ops}
        annotations:
          summary: "The Hub Santé link is down: use the telephone"
          summary_fr: "La liaison Hub Santé est coupée : passer au téléphone"
          runbook: docs/runbook.md#hubdisconnected

      - alert: HubOutboxStuck
        expr: gateway_hub_outbox > 0
        for: 1m
        labels: {severity: critical, audience: ops}
        annotations:
          summary: "{{ $value }} messages are waiting for the Hub Santé to take them"
          summary_fr: "{{ $value }} messages attendent d'être acceptés par le Hub Santé"
          runbook: docs/runbook.md#huboutboxstuck

      # A series that was not there five minutes ago is new as a whole.
      - alert: HubMessagesLost
        expr: |
          sum(increase(gateway_hub_failures_total[5m]) > 0 or (gateway_hub_failures_total > 0 unless gateway_hub_failures_total offset 5m))
          or sum(increase(gateway_hub_unwritten_total[5m]) > 0)
          or sum(
            increase(gateway_hub_received_total{result="refused"}[5m]) > 0
            or (gateway_hub_received_total{result="refused"} > 0 unless gateway_hub_received_total offset 5m)
          )
        labels: {severity: critical, audience: ops}
        annotations:
          summary: "A message to or from the Hub Santé did not get through"
          summary_fr: "Un message de ou vers le Hub Santé n'est pas passé"
          runbook: docs/runbook.md#hubmessageslost

      - alert: WebFailing
        expr: |
          sum(
            increase(gateway_http_requests_total{status="500"}[5m]) > 0
            or (gateway_http_requests_total{status="500"} > 0 unless gateway_http_requests_total offset 5m)
          )
          or sum(increase(gateway_web_unusable_entries_total[5m]) > 0)
        labels: {severity: warning, audience: ops}
        annotations:
          summary: "The API or the board has failed on a request or an event"
          summary_fr: "L'API ou le tableau a échoué sur une requête ou un événement"
          runbook: docs/runbook.md#webfailing

      - alert: DeadMansSwitch
        expr: max(gateway_log_up) == 1
        labels: {severity: none, audience: watchdog}
        annotations:
          summary: "All is well while this fires: raise the alarm when it stops"
          summary_fr: "Tout va bien tant que cette alerte arrive : donner l'alarme si elle cesse"
          runbook: docs/runbook.md#deadmansswitch
