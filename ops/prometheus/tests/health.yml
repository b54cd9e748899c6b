rule_files: [../rules/recording.yml, ../rules/health.yml]
evaluation_interval: 1m
group_eval_order: [gateway-recording, gateway-health]
tests:
  - name: deliveries stay slow
    interval: 1m
    input_series:
      - series: 'gateway_delivery_latency_seconds_bucket{instance="a", job="gateway", le="5.0"}'
        values: 0+90x9
      - series: 'gateway_delivery_latency_seconds_bucket{instance="a", job="gateway", le="15.0"}'
        values: 0+100x9
      - series: 'gateway_delivery_latency_seconds_bucket{instance="a", job="gateway", le="+Inf"}'
        values: 0+100x9
    alert_rule_test:
      - {eval_time: 5m, alertname: GatewayDeliverySlow, exp_alerts: []}
      - eval_time: 8m
        alertname: GatewayDeliverySlow
        exp_alerts:
          - exp_labels: {job: gateway, severity: warning, audience: ops}
            exp_annotations:
              summary: "More than 1 event in 100 takes over 5 s to be delivered"
              summary_fr: "Plus d'un événement sur 100 met plus de 5 s à être transmis"
              runbook: docs/runbook.md#gatewaydeliveryslow

  - name: one catching up
    interval: 1m
    input_series:
      - series: 'gateway_delivery_latency_seconds_bucket{instance="a", job="gateway", le="5.0"}'
        values: 0+100x9
      - series: 'gateway_delivery_latency_seconds_bucket{instance="a", job="gateway", le="15.0"}'
        values: 0 600+100x8
      - series: 'gateway_delivery_latency_seconds_bucket{instance="a", job="gateway", le="+Inf"}'
        values: 0 600+100x8
    alert_rule_test:
      - {eval_time: 8m, alertname: GatewayDeliverySlow, exp_alerts: []}

  - name: a crash loop
    interval: 1m
    input_series:
      - series: 'gateway_start_time_seconds{instance="a"}'
        values: 0 50 110 170
    alert_rule_test:
      - {eval_time: 2m, alertname: GatewayRestarting, exp_alerts: []}
      - eval_time: 3m
        alertname: GatewayRestarting
        exp_alerts:
          - exp_labels: {instance: a, severity: warning, audience: ops}
            exp_annotations:
              summary: "a has restarted 3 times in 15 minutes"
              summary_fr: "a a redémarré 3 fois en 15 minutes"
              runbook: docs/runbook.md#gatewayrestarting

  - name: a rule throws
    interval: 1m
    input_series:
      - series: 'gateway_rule_failures_total{instance="a", rule="bilan_late"}'
        values: 0 0 1
    alert_rule_test:
      - {eval_time: 1m, alertname: GatewayRuleFailing, exp_alerts: []}
      - eval_time: 2m
        alertname: GatewayRuleFailing
        exp_alerts:
          - exp_labels: {rule: bilan_late, severity: critical, audience: ops}
            exp_annotations:
              summary: "bilan_late has failed: events are delivered, alerts may be missing"
              summary_fr: "bilan_late a échoué : les événements passent, des alertes peuvent manquer"
              runbook: docs/runbook.md#gatewayrulefailing

  - name: a rule throws before the first scrape
    interval: 1m
    input_series:
      - series: 'gateway_rule_failures_total{instance="a", rule="engine"}'
        values: 1
      - series: 'gateway_start_time_seconds{instance="a"}'
        values: 0
    alert_rule_test:
      - eval_time: 0s
        alertname: GatewayRuleFailing
        exp_alerts:
          - exp_labels: {rule: engine, severity: critical, audience: ops}
            exp_annotations:
              summary: "engine has failed: events are delivered, alerts may be missing"
              summary_fr: "engine a échoué : les événements passent, des alertes peuvent manquer"
              runbook: docs/runbook.md#gatewayrulefailing

  - name: a partner falls silent, and a restart does not hide it
    interval: 1m
    input_series:
      - series: 'gateway_partner_info{instance="a", partner="samu", side="crra", territory="north"}'
        values: 1x40
      - series: 'gateway_partner_last_seen_timestamp_seconds{instance="a", partner="samu"}'
        values: 1 60x39
      - series: 'gateway_start_time_seconds{instance="a"}'
        values: 0x19 1200x20
    alert_rule_test:
      - {eval_time: 31m, alertname: PartnerSilent, exp_alerts: []}
      - eval_time: 32m
        alertname: PartnerSilent
        exp_alerts:
          - exp_labels: {partner: samu, side: crra, territory: north, severity: warning, audience: crra+ops}
            exp_annotations:
              summary: "samu has sent nothing for over 30 minutes"
              summary_fr: "samu n'a rien envoyé depuis plus de 30 minutes"
              runbook: docs/runbook.md#partnersilent

  - name: a partner never writes
    interval: 1m
    input_series:
      - series: 'gateway_partner_info{instance="a", partner="cad", side="cta", territory="north"}'
        values: 1x40
      - series: 'gateway_partner_last_seen_timestamp_seconds{instance="a", partner="cad"}'
        values: 0x40
      - series: 'gateway_start_time_seconds{instance="a"}'
        values: 300x40
    alert_rule_test:
      - {eval_time: 34m, alertname: PartnerSilent, exp_alerts: []}
      - eval_time: 36m
        alertname: PartnerSilent
        exp_alerts:
          - exp_labels: {partner: cad, side: cta, territory: north, severity: warning, audience: cta+ops}
            exp_annotations:
              summary: "cad has sent nothing for over 30 minutes"
              summary_fr: "cad n'a rien envoyé depuis plus de 30 minutes"
              runbook: docs/runbook.md#partnersilent

  - name: another process hears the partner
    interval: 1m
    input_series:
      - series: 'gateway_partner_info{instance="a", partner="cad", side="cta", territory="north"}'
        values: 1x40
      - series: 'gateway_partner_last_seen_timestamp_seconds{instance="a", partner="cad"}'
        values: 1x40
      - series: 'gateway_partner_last_seen_timestamp_seconds{instance="b", partner="cad"}'
        values: 1+60x40
    alert_rule_test:
      - {eval_time: 35m, alertname: PartnerSilent, exp_alerts: []}

  - name: a message is rejected
    interval: 1m
    input_series:
      - series: 'gateway_rejected_total{instance="a", partner="cad", reason="invalid"}'
        values: 3 3 4x8
    alert_rule_test:
      - {eval_time: 1m, alertname: PartnerMessagesRejected, exp_alerts: []}
      - eval_time: 2m
        alertname: PartnerMessagesRejected
        exp_alerts:
          - exp_labels: {partner: cad, reason: invalid, severity: critical, audience: ops}
            exp_annotations:
              summary: "A message from cad was rejected: invalid"
              summary_fr: "Un message de cad a été rejeté : invalid"
              runbook: docs/runbook.md#partnermessagesrejected
      - {eval_time: 8m, alertname: PartnerMessagesRejected, exp_alerts: []}

  - name: a partner's clock runs ahead
    interval: 1m
    input_series:
      - series: 'gateway_future_events_total{instance="a", partner="cad"}'
        values: 0 0 1
    alert_rule_test:
      - {eval_time: 1m, alertname: PartnerClockAhead, exp_alerts: []}
      - eval_time: 2m
        alertname: PartnerClockAhead
        exp_alerts:
          - exp_labels: {partner: cad, severity: warning, audience: ops}
            exp_annotations:
              summary: "cad dates its events in the future"
              summary_fr: "cad date ses événements dans le futur"
              runbook: docs/runbook.md#partnerclockahead

  - name: the Hub returns its first error
    interval: 1m
    input_series:
      - series: 'gateway_hub_failures_total{instance="a", code="400"}'
        values: _ _ 1x8
    alert_rule_test:
      - {eval_time: 1m, alertname: HubMessagesLost, exp_alerts: []}
      - eval_time: 2m
        alertname: HubMessagesLost
        exp_alerts:
          - exp_labels: {severity: critical, audience: ops}
            exp_annotations:
              summary: "A message to or from the Hub Santé did not get through"
              summary_fr: "Un message de ou vers le Hub Santé n'est pas passé"
              runbook: docs/runbook.md#hubmessageslost
      - {eval_time: 8m, alertname: HubMessagesLost, exp_alerts: []}

  - name: a request fails, among others that are refused
    interval: 1m
    input_series:
      - series: 'gateway_http_requests_total{instance="a", route="board", status="401"}'
        values: 0+1x9
      - series: 'gateway_http_requests_total{instance="a", route="board", status="500"}'
        values: _ _ 1x8
    alert_rule_test:
      - {eval_time: 1m, alertname: WebFailing, exp_alerts: []}
      - eval_time: 2m
        alertname: WebFailing
        exp_alerts:
          - exp_labels: {severity: warning, audience: ops}
            exp_annotations:
              summary: "The API or the board has failed on a request or an event"
              summary_fr: "L'API ou le tableau a échoué sur une requête ou un événement"
              runbook: docs/runbook.md#webfailing
      - {eval_time: 8m, alertname: WebFailing, exp_alerts: []}

  - name: the board cannot show an entry
    interval: 1m
    input_series:
      - series: 'gateway_web_unusable_entries_total{instance="a"}'
        values: 0 1
    alert_rule_test:
      - eval_time: 1m
        alertname: WebFailing
        exp_alerts:
          - exp_labels: {severity: warning, audience: ops}
            exp_annotations:
              summary: "The API or the board has failed on a request or an event"
              summary_fr: "L'API ou le tableau a échoué sur une requête ou un événement"
              runbook: docs/runbook.md#webfailing

  - name: an event gives no valid Hub message
    interval: 1m
    input_series:
      - series: 'gateway_hub_unwritten_total{instance="a"}'
        values: 0 1
    alert_rule_test:
      - eval_time: 1m
        alertname: HubMessagesLost
        exp_alerts:
          - exp_labels: {severity: critical, audience: ops}
            exp_annotations:
              summary: "A message to or from the Hub Santé did not get through"
              summary_fr: "Un message de ou vers le Hub Santé n'est pas passé"
              runbook: docs/runbook.md#hubmessageslost

  - name: a Hub message is refused among good ones
    interval: 1m
    input_series:
      - series: 'gateway_hub_received_total{instance="a", kind="RC-EDA", result="ok"}'
        values: 0+1x9
      - series: 'gateway_hub_received_total{instance="a", kind="unknown", result="refused"}'
        values: 1x7 2
    alert_rule_test:
      - {eval_time: 7m, alertname: HubMessagesLost, exp_alerts: []}
      - eval_time: 8m
        alertname: HubMessagesLost
        exp_alerts:
          - exp_labels: {severity: critical, audience: ops}
            exp_annotations:
              summary: "A message to or from the Hub Santé did not get through"
              summary_fr: "Un message de ou vers le Hub Santé n'est pas passé"
              runbook: docs/runbook.md#hubmessageslost
