groups:
  - name: gateway-recording
    rules:
      # Each process measures the same lag. One that has lost the log holds an old figure.
      - record: stage:gateway_lag_records:max
        expr: max by (stage) (gateway_lag_records and on (instance) gateway_log_up == 1)

      # A partner that has never written is silent since the gateway started.
      - record: partner:gateway_silence_seconds:min
        expr: |
          time() - (
            max by (partner) (gateway_partner_last_seen_timestamp_seconds > 0)
            or min by (partner) (
              gateway_partner_last_seen_timestamp_seconds
              + on (instance) group_left () gateway_start_time_seconds
            )
          )

      - record: territory:gateway_call_to_departure_seconds:p90_1h
        expr: histogram_quantile(0.9, sum by (territory, le) (rate(gateway_call_to_departure_seconds_bucket[1h])))
      - record: territory:gateway_call_to_transfer_seconds:p90_1h
        expr: histogram_quantile(0.9, sum by (territory, le) (rate(gateway_call_to_transfer_seconds_bucket[1h])))
      - record: territory:gateway_arrival_to_bilan_seconds:p90_1h
        expr: histogram_quantile(0.9, sum by (territory, le) (rate(gateway_arrival_to_bilan_seconds_bucket[1h])))
      - record: territory:gateway_bilan_to_regulation_seconds:p90_1h
        expr: histogram_quantile(0.9, sum by (territory, le) (rate(gateway_bilan_to_regulation_seconds_bucket[1h])))
      - record: job:gateway_delivery_latency_seconds:p99_5m
        expr: histogram_quantile(0.99, sum by (job, le) (rate(gateway_delivery_latency_seconds_bucket[5m])))
