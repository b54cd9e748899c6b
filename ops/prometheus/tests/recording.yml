rule_files: [../rules/recording.yml]
evaluation_interval: 1m
tests:
  - name: half the delays are up to 30 s, and half from there to 60 s
    interval: 1m
    input_series:
      - series: 'gateway_call_to_departure_seconds_bucket{territory="north", le="30.0"}'
        values: 0+1x5
      - series: 'gateway_call_to_departure_seconds_bucket{territory="north", le="60.0"}'
        values: 0+2x5
      - series: 'gateway_call_to_departure_seconds_bucket{territory="north", le="+Inf"}'
        values: 0+2x5
    promql_expr_test:
      - eval_time: 0s
        expr: territory:gateway_call_to_departure_seconds:p90_1h
        exp_samples: []
      - eval_time: 5m
        expr: round(territory:gateway_call_to_departure_seconds:p90_1h)
        exp_samples: [{labels: '{territory="north"}', value: 54}]

  - name: half the delays are up to 60 s, and half from there to 120 s
    interval: 1m
    input_series:
      - series: 'gateway_call_to_transfer_seconds_bucket{territory="north", le="60.0"}'
        values: 0+1x5
      - series: 'gateway_call_to_transfer_seconds_bucket{territory="north", le="120.0"}'
        values: 0+2x5
      - series: 'gateway_call_to_transfer_seconds_bucket{territory="north", le="+Inf"}'
        values: 0+2x5
    promql_expr_test:
      - eval_time: 0s
        expr: territory:gateway_call_to_transfer_seconds:p90_1h
        exp_samples: []
      - eval_time: 5m
        expr: round(territory:gateway_call_to_transfer_seconds:p90_1h)
        exp_samples: [{labels: '{territory="north"}', value: 108}]

  - name: half the delays are up to 600 s, and half from there to 900 s
    interval: 1m
    input_series:
      - series: 'gateway_arrival_to_bilan_seconds_bucket{territory="north", le="600.0"}'
        values: 0+1x5
      - series: 'gateway_arrival_to_bilan_seconds_bucket{territory="north", le="900.0"}'
        values: 0+2x5
      - series: 'gateway_arrival_to_bilan_seconds_bucket{territory="north", le="+Inf"}'
        values: 0+2x5
    promql_expr_test:
      - eval_time: 0s
        expr: territory:gateway_arrival_to_bilan_seconds:p90_1h
        exp_samples: []
      - eval_time: 5m
        expr: round(territory:gateway_arrival_to_bilan_seconds:p90_1h)
        exp_samples: [{labels: '{territory="north"}', value: 840}]

  - name: half the delays are up to 300 s, and half from there to 600 s
    interval: 1m
    input_series:
      - series: 'gateway_bilan_to_regulation_seconds_bucket{territory="north", le="300.0"}'
        values: 0+1x5
      - series: 'gateway_bilan_to_regulation_seconds_bucket{territory="north", le="600.0"}'
        values: 0+2x5
      - series: 'gateway_bilan_to_regulation_seconds_bucket{territory="north", le="+Inf"}'
        values: 0+2x5
    promql_expr_test:
      - eval_time: 0s
        expr: territory:gateway_bilan_to_regulation_seconds:p90_1h
        exp_samples: []
      - eval_time: 5m
        expr: round(territory:gateway_bilan_to_regulation_seconds:p90_1h)
        exp_samples: [{labels: '{territory="north"}', value: 540}]

  - name: lag is the largest fresh figure, never the sum
    interval: 1m
    input_series:
      - {series: 'gateway_log_up{instance="a"}', values: 1 0}
      - {series: 'gateway_log_up{instance="b"}', values: 1 0}
      - {series: 'gateway_lag_records{instance="a", stage="rules"}', values: 5 5}
      - {series: 'gateway_lag_records{instance="b", stage="rules"}', values: 7 7}
    promql_expr_test:
      - eval_time: 0s
        expr: stage:gateway_lag_records:max + 0
        exp_samples: [{labels: '{stage="rules"}', value: 7}]
      - {eval_time: 1m, expr: 'stage:gateway_lag_records:max', exp_samples: []}
