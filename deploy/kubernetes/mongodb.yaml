# One server, which holds the only record of cases and plans: back it up, or use ../replicated.
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: mongodb
spec:
  serviceName: mongodb
  selector:
    matchLabels: { app: mongodb }
  template:
    metadata:
      labels: { app: mongodb }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext: { runAsNonRoot: true, runAsUser: 999, runAsGroup: 999, fsGroup: 999 }
      containers:
        - name: mongodb
          image: mongo:7.0
          args:
            - --auth
            - --bind_ip=0.0.0.0
            - --networkMessageCompressors=disabled
            - --wiredTigerCacheSizeGB=0.75
          readinessProbe: { tcpSocket: { port: 27017 } }
          resources:
            requests: { cpu: 250m, memory: 1Gi }
            limits: { memory: 2Gi }
          volumeMounts:
            - { name: data, mountPath: /data/db }
        # Makes the users, which only a client in the same pod may do on a new server.
        - name: set-up
          image: jusante
          command: [sh, -c, "node dist/lib/local/mongo-sidecar.js && trap exit TERM && { sleep infinity & wait; }"]
          envFrom:
            - configMapRef: { name: settings }
          env:
            - name: POD_NAME
              valueFrom: { fieldRef: { fieldPath: metadata.name } }
            - name: JUSANTE_MONGO_PASSWORD
              valueFrom: { secretKeyRef: { name: jusante, key: JUSANTE_MONGO_PASSWORD } }
            # Optional here, so that a volume that has its users still serves until the key is added.
            - name: JUSANTE_MONGO_ROOT_PASSWORD
              valueFrom: { secretKeyRef: { name: jusante, key: JUSANTE_MONGO_ROOT_PASSWORD, optional: true } }
          resources:
            requests: { cpu: 10m, memory: 16Mi }
            limits: { memory: 256Mi }
  volumeClaimTemplates:
    - metadata: { name: data }
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          requests: { storage: 20Gi }
---
apiVersion: v1
kind: Service
metadata:
  name: mongodb
spec:
  # Headless, as a StatefulSet needs.
  clusterIP: None
  # The members of a replica set must find each other before any is ready.
  publishNotReadyAddresses: true
  selector: { app: mongodb }
  ports:
    - { name: mongodb, port: 27017 }
