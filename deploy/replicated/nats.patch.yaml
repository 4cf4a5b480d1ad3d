- op: add
  path: /spec/template/spec/containers/0/env/-
  value: { name: POD_NAME, valueFrom: { fieldRef: { fieldPath: metadata.name } } }
- { op: add, path: /spec/template/spec/containers/0/args/-, value: --server_name=$(POD_NAME) }
- { op: add, path: /spec/template/spec/containers/0/args/-, value: --cluster_name=jusante }
- op: add
  path: /spec/template/spec/containers/0/args/-
  value: --cluster=nats://route:$(JUSANTE_NATS_TOKEN)@0.0.0.0:6222
- op: add
  path: /spec/template/spec/containers/0/args/-
  value: "--routes=\
    nats://route:$(JUSANTE_NATS_TOKEN)@nats-0.nats:6222,\
    nats://route:$(JUSANTE_NATS_TOKEN)@nats-1.nats:6222,\
    nats://route:$(JUSANTE_NATS_TOKEN)@nats-2.nats:6222"
# In a cluster a full disk turns JetStream off, and the plain check also fails on a server that is catching up.
- { op: add, path: /spec/template/spec/containers/0/livenessProbe/httpGet/path, value: "/healthz?js-enabled-only=true" }
