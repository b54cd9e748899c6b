# The host names are those of ../compose.yaml. The rules expect the job to be named "gateway".
global:
  # A missed departure must not wait a minute for the next scrape.
  scrape_interval: 5s
  evaluation_interval: 5s

rule_files:
  - rules/*.yml

alerting:
  alertmanagers:
    - static_configs:
        - targets: ["alertmanager:9093"]

scrape_configs:
  - job_name: gateway
    static_configs:
      # One target for each process, whatever its roles.
      - targets: ["gateway:9464"]
