apiVersion: apps/v1
kind: Deployment
metadata:
  name: ingestion
spec:
  replicas: 2
  selector:
    matchLabels: { app: ingestion }
  template:
    metadata:
      labels: { app: ingestion }
      annotations: { prometheus.io/scrape: "true", prometheus.io/port: "9464" }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 30
      containers:
        - name: ingestion
          image: jusante
          command: [node, dist/services/ingestion/main.js]
          envFrom:
            - configMapRef: { name: settings }
          env:
            - name: JUSANTE_NATS_TOKEN
              valueFrom: { secretKeyRef: { name: jusante, key: JUSANTE_NATS_TOKEN } }
            - name: JUSANTE_SERVICE_TOKEN
              valueFrom: { secretKeyRef: { name: jusante, key: JUSANTE_SERVICE_TOKEN } }
            - name: JUSANTE_MONGO_PASSWORD
              valueFrom: { secretKeyRef: { name: jusante, key: JUSANTE_MONGO_PASSWORD } }
            - name: JUSANTE_MONGO_URL
              value: mongodb://jusante:$(JUSANTE_MONGO_PASSWORD)@$(MONGO_MEMBERS)/jusante?authSource=admin
            - name: JUSANTE_WRITE_TOKENS
              valueFrom: { secretKeyRef: { name: jusante, key: JUSANTE_WRITE_TOKENS } }
            - name: JUSANTE_READ_TOKENS
              valueFrom: { secretKeyRef: { name: jusante, key: JUSANTE_READ_TOKENS, optional: true } }
          ports:
            - { name: grpc, containerPort: 7420 }
            - { name: metrics, containerPort: 9464 }
          startupProbe: { grpc: { port: 7420, service: liveness }, periodSeconds: 2, failureThreshold: 150 }
          livenessProbe: { grpc: { port: 7420, service: liveness }, timeoutSeconds: 5 }
          readinessProbe: { grpc: { port: 7420 }, periodSeconds: 5, timeoutSeconds: 5 }
          resources:
            requests: { cpu: 100m, memory: 256Mi }
            # Room for the largest uploads that it holds at once, and for the thread that reads one.
            limits: { memory: 3Gi }
          securityContext:
            runAsNonRoot: true
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: { drop: [ALL] }
            seccompProfile: { type: RuntimeDefault }
---
apiVersion: v1
kind: Service
metadata:
  name: ingestion
spec:
  # Headless, so that callers see each pod and share their calls among them.
  clusterIP: None
  # While MongoDB or NATS is down no copy is ready, and callers should still be told why.
  publishNotReadyAddresses: true
  selector: { app: ingestion }
  ports:
    - { name: grpc, port: 7420 }
