# No pod takes a connection unless a policy below allows it.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: closed
spec:
  podSelector: {}
  policyTypes: [Ingress]
---
# These ask for a token. Add `from` to admit only your own clients and subscribers, and this namespace.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: clients
spec:
  podSelector:
    matchExpressions: [{ key: app, operator: In, values: [ingestion, console, nats] }]
  ingress:
    - ports: [{ port: 7420 }, { port: 4222 }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: assembly
spec:
  podSelector:
    matchLabels: { app: assembly }
  ingress:
    - ports: [{ port: 7420 }]
      from:
        - podSelector:
            matchLabels: { app: solver }
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: results
spec:
  podSelector:
    matchLabels: { app: results }
  ingress:
    - ports: [{ port: 7420 }]
      from:
        - podSelector:
            matchExpressions: [{ key: app, operator: In, values: [ingestion, solver] }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: scheduler
spec:
  podSelector:
    matchLabels: { app: scheduler }
  ingress:
    - ports: [{ port: 7420 }]
      from:
        - podSelector:
            matchLabels: { app: ingestion }
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: mongodb
spec:
  podSelector:
    matchLabels: { app: mongodb }
  ingress:
    - ports: [{ port: 27017 }]
      from:
        - podSelector:
            matchExpressions: [{ key: app, operator: In, values: [ingestion, assembly, results, scheduler, mongodb] }]
---
# The servers of a cluster call each other here. The monitoring port, which takes no token, stays closed.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: nats
spec:
  podSelector:
    matchLabels: { app: nats }
  ingress:
    - ports: [{ port: 6222 }]
      from:
        - podSelector:
            matchLabels: { app: nats }
---
# The metrics take no token, so only the autoscaler and Prometheus may read them.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: metrics
spec:
  podSelector: {}
  ingress:
    - ports: [{ port: 9464 }]
      from:
        - namespaceSelector:
            matchExpressions: [{ key: kubernetes.io/metadata.name, operator: In, values: [keda, monitoring] }]
