apiVersion: 1
providers:
  - name: gateway
    folder: CTA-CRRA
    type: file
    options:
      path: /etc/grafana/dashboards
