apiVersion: v1
kind: ConfigMap
metadata:
  name: settings
data:
  JUSANTE_HOST: 0.0.0.0
  JUSANTE_PORT: "7420"
  JUSANTE_METRICS_PORT: "9464"
  JUSANTE_NATS_URL: nats://nats:4222
  JUSANTE_INGESTION_ADDRESS: ingestion:7420
  JUSANTE_RESULTS_ADDRESS: results:7420
  JUSANTE_ASSEMBLY_ADDRESS: assembly:7420
  JUSANTE_SCHEDULER_ADDRESS: scheduler:7420
  # The services' JUSANTE_MONGO_URL is made of this and the password.
  MONGO_MEMBERS: mongodb:27017
