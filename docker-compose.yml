# Needs four secrets in .env: see docs/deployment.md.

x-container: &container
  restart: unless-stopped
  # Docker's usual driver never rotates a log.
  logging: { driver: local }

x-service: &service
  <<: *container
  image: jusante
  # Else Compose asks a registry for an image of this name before it builds one.
  pull_policy: never
  build:
    context: .
    dockerfile: deploy/Dockerfile
  init: true
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  stop_grace_period: 30s
  healthcheck:
    # A service opens its port only once it can serve.
    test: [CMD, node, -e, "net.connect(process.env.JUSANTE_PORT, '127.0.0.1', () => process.exit())"]
    interval: 15s
    start_period: 30s

x-addresses: &addresses
  JUSANTE_HOST: 0.0.0.0
  JUSANTE_PORT: "7420"
  JUSANTE_METRICS_PORT: "9464"
  JUSANTE_NATS_URL: nats://nats:4222
  JUSANTE_INGESTION_ADDRESS: ingestion:7420
  JUSANTE_RESULTS_ADDRESS: results:7420
  JUSANTE_ASSEMBLY_ADDRESS: assembly:7420
  JUSANTE_SCHEDULER_ADDRESS: scheduler:7420
  OTEL_EXPORTER_OTLP_TRACES_ENDPOINT: http://jaeger:4318/v1/traces

x-settings: &settings
  <<: *addresses
  JUSANTE_NATS_TOKEN: ${JUSANTE_NATS_TOKEN:?set it in .env}
  JUSANTE_SERVICE_TOKEN: ${JUSANTE_SERVICE_TOKEN:?set it in .env}

x-database: &database
  JUSANTE_MONGO_URL: mongodb://jusante:${JUSANTE_MONGO_PASSWORD:?set it in .env}@mongodb:27017/jusante?authSource=admin

x-clients: &clients
  JUSANTE_WRITE_TOKENS: ${JUSANTE_WRITE_TOKENS:?set it in .env}
  JUSANTE_READ_TOKENS: ${JUSANTE_READ_TOKENS:-}

services:
  ingestion:
    <<: *service
    command: [node, dist/services/ingestion/main.js]
    environment:
      <<: [*settings, *database, *clients]
    ports: ["127.0.0.1:7420:7420"]
    depends_on: [nats, mongodb, results, scheduler]

  assembly:
    <<: *service
    command: [node, dist/services/assembly/main.js]
    environment:
      <<: [*settings, *database]
    depends_on: [nats, mongodb]

  solver:
    <<: *service
    command: [node, dist/services/solver/main.js]
    environment: *settings
    depends_on: [nats, assembly, results]

  results:
    <<: *service
    command: [node, dist/services/results/main.js]
    environment:
      <<: [*settings, *database, *clients]
    depends_on: [nats, mongodb]

  scheduler:
    <<: *service
    command: [node, dist/services/scheduler/main.js]
    environment:
      <<: [*settings, *database, *clients]
    depends_on: [nats, mongodb]

  console:
    <<: *service
    command: [node, dist/services/console/main.js]
    environment:
      <<: [*addresses, *clients]
    ports: ["127.0.0.1:7421:7420"]
    depends_on: [ingestion]

  nats:
    <<: *container
    image: nats:2.15-alpine
    command: [--config, /etc/jusante/nats.conf, --jetstream, --store_dir, /data, --http_port, "8222"]
    healthcheck:
      # After a full disk, a stream refuses writes until a restart, and Compose restarts only what has ended.
      test:
        - CMD-SHELL
        - >-
          if wget -qO /dev/null http://127.0.0.1:8222/healthz; then touch /dev/shm/served;
          else rm /dev/shm/served && kill 1; exit 1; fi
      interval: 15s
    environment:
      QUOTED_NATS_TOKEN: '"${JUSANTE_NATS_TOKEN:?set it in .env}"'
    ports: ["127.0.0.1:4222:4222"]
    volumes: ["./deploy/kubernetes/nats.conf:/etc/jusante/nats.conf:ro", "nats:/data"]

  mongodb:
    <<: *container
    image: mongo:7.0
    command: [--networkMessageCompressors=disabled]
    environment:
      MONGO_INITDB_ROOT_USERNAME: jusante
      MONGO_INITDB_ROOT_PASSWORD: ${JUSANTE_MONGO_PASSWORD:?set it in .env}
    volumes: ["mongodb:/data/db"]

  jaeger:
    <<: *container
    image: jaegertracing/jaeger:2.10.0
    ports: ["127.0.0.1:16686:16686"]

volumes:
  nats:
  mongodb:
