- op: add
  path: /data/JUSANTE_NATS_URL
  value: nats://nats-0.nats:4222,nats://nats-1.nats:4222,nats://nats-2.nats:4222
- op: add
  path: /data/JUSANTE_NATS_REPLICAS
  value: "3"
- op: add
  path: /data/MONGO_MEMBERS
  value: mongodb-0.mongodb:27017,mongodb-1.mongodb:27017,mongodb-2.mongodb:27017
