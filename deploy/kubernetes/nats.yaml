# One server. While it is away, runs wait.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: nats
spec:
  serviceName: nats
  selector:
    matchLabels: { app: nats }
  template:
    metadata:
      labels: { app: nats }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext: { runAsNonRoot: true, runAsUser: 1000, runAsGroup: 1000, fsGroup: 1000 }
      containers:
        - name: nats
          image: nats:2.15-alpine
          args: [--config, /etc/jusante/nats.conf, --jetstream, --store_dir, /data, --http_port, "8222"]
          env:
            - name: JUSANTE_NATS_TOKEN
              valueFrom: { secretKeyRef: { name: jusante, key: JUSANTE_NATS_TOKEN } }
            - name: QUOTED_NATS_TOKEN
              value: '"$(JUSANTE_NATS_TOKEN)"'
          startupProbe: { httpGet: { port: 8222, path: "/healthz?js-enabled-only=true" }, failureThreshold: 60 }
          # After a full disk, a stream refuses writes until the server is restarted.
          livenessProbe: { httpGet: { port: 8222, path: /healthz }, timeoutSeconds: 5 }
          readinessProbe: { httpGet: { port: 8222, path: /healthz } }
          resources:
            requests: { cpu: 100m, memory: 128Mi }
          volumeMounts:
            - { name: data, mountPath: /data }
            - { name: configuration, mountPath: /etc/jusante }
      volumes:
        - { name: configuration, configMap: { name: nats } }
  volumeClaimTemplates:
    - metadata: { name: data }
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: { storage: 2Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: nats
spec:
  # Headless, as a StatefulSet needs.
  clusterIP: None
  # The servers of a cluster must find each other before any is ready.
  publishNotReadyAddresses: true
  selector: { app: nats }
  ports:
    - { name: client, port: 4222 }
