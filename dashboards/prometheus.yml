global:
  scrape_interval: 5s

scrape_configs:
  - job_name: ndnlab
    static_configs:
      # The service in docker-compose.yml. For a lab started with 'ndnlab up', use 127.0.0.1:8363.
      - targets: [ndnlab:8363]
