apiVersion: 1
providers:
  - name: ndnlab
    type: file
    options:
      path: /etc/grafana/dashboards
