# An example: replace each URL, which is on loopback so that nothing leaves until you do.
# An alert's `audience` names who must hear of it: cta, crra, ops, or several joined by +.
route:
  receiver: ops # Whatever no route below takes.
  group_by: [alertname, territory]
  group_wait: 1s
  group_interval: 15s
  repeat_interval: 30m
  routes:
    - matchers: ['audience="watchdog"']
      receiver: watchdog
      repeat_interval: 1m

    # A breach fires for five minutes, so a repeat means that there has been another.
    - matchers: ['audience=~".*cta.*"', 'rule!=""']
      receiver: cta
      repeat_interval: 5m
      continue: true
    - matchers: ['audience=~".*crra.*"', 'rule!=""']
      receiver: crra
      repeat_interval: 5m
      continue: true

    - matchers: ['audience=~".*cta.*"', 'rule=""']
      receiver: cta-outage
      continue: true
    - matchers: ['audience=~".*crra.*"', 'rule=""']
      receiver: crra-outage
      continue: true
    - matchers: ['audience=~".*ops.*"']
      receiver: ops

# One page for one outage. Nothing ever inhibits a breach.
inhibit_rules:
  - source_matchers: ['alertname=~"GatewayDown|GatewayLogUnreachable"']
    target_matchers: ['alertname=~"GatewayPartitionsUnowned|GatewayStalled|InputWaiting|GatewayLagging|PartnerSilent"']

receivers:
  # The end of a breach's five minutes does not mean that it was put right, so it is not sent.
  - name: cta
    webhook_configs: [{url: "http://127.0.0.1:8099/cta", send_resolved: false}]
  - name: crra
    webhook_configs: [{url: "http://127.0.0.1:8099/crra", send_resolved: false}]
  - name: cta-outage
    webhook_configs: [{url: "http://127.0.0.1:8099/cta"}]
  - name: crra-outage
    webhook_configs: [{url: "http://127.0.0.1:8099/crra"}]
  - name: ops
    webhook_configs: [{url: "http://127.0.0.1:8099/ops"}]
  # A service elsewhere that raises the alarm when these calls stop.
  - name: watchdog
    webhook_configs: [{url: "http://127.0.0.1:8099/watchdog", send_resolved: false}]
