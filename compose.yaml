# docker compose up -d                          the dashboard alone
# OCP_SCHEDULER=tcp://scheduler:8786 docker compose --profile cluster up -d     with Dask workers

# No `image`: services that build one tag at once can fail. Each gets its own tag, of the same layers.
x-service: &service
  build: .
  mem_limit: ${OCP_MEMORY:-4g}
  restart: unless-stopped

services:
  dashboard:
    <<: *service
    ports:
      - "${OCP_LISTEN:-127.0.0.1}:8501:8501"
    volumes:
      - runs:/data
    environment:
      - OCP_SCHEDULER
      - OCP_WORKERS
      - OCP_BASE_PATH
      - OCP_PUBLIC_HOST
      - OCP_MAX_SIDE
      - OCP_MAX_DEPTH
      - OCP_MAX_IONS
      - OCP_MAX_SECONDS
      - OCP_MAX_RUNS_PER_VISITOR
      - OCP_MAX_STORE_MB
      - OCP_MAX_DATA_MB_PER_VISITOR
      - OCP_MAX_DATA_MB
      - OCP_MAX_DATA_DAYS
      - OCP_MAX_READ_SECONDS

  # Dask runs any code that reaches it, so neither service publishes a port.
  scheduler:
    <<: *service
    profiles: [cluster]
    command: [dask, scheduler, --no-dashboard]
    healthcheck:
      disable: true

  worker:
    <<: *service
    profiles: [cluster]
    command: [dask, worker, "tcp://scheduler:8786", --nthreads, "1", --no-dashboard]
    depends_on: [scheduler]
    healthcheck:
      disable: true
    deploy:
      replicas: ${OCP_CLUSTER_WORKERS:-2}

volumes:
  runs:
