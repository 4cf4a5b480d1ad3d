apiVersion: apps/v1
kind: Deployment
metadata:
  name: solver
spec:
  selector:
    matchLabels: { app: solver }
  template:
    metadata:
      labels: { app: solver }
      annotations: { prometheus.io/scrape: "true", prometheus.io/port: "9464" }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 30
      containers:
        - name: solver
          image: jusante
          command: [node, dist/services/solver/main.js]
          envFrom:
            - configMapRef: { name: settings }
          env:
            - name: JUSANTE_NATS_TOKEN
              valueFrom: { secretKeyRef: { name: jusante, key: JUSANTE_NATS_TOKEN } }
            - name: JUSANTE_SERVICE_TOKEN
              valueFrom: { secretKeyRef: { name: jusante, key: JUSANTE_SERVICE_TOKEN } }
          ports:
            - { name: grpc, containerPort: 7420 }
            - { name: metrics, containerPort: 9464 }
          startupProbe: { grpc: { port: 7420, service: liveness }, periodSeconds: 2, failureThreshold: 150 }
          livenessProbe: { grpc: { port: 7420, service: liveness }, timeoutSeconds: 5 }
          readinessProbe: { grpc: { port: 7420 }, periodSeconds: 5, timeoutSeconds: 5 }
          resources:
            # Room for a deck's hedge with the default settings.
            requests: { cpu: "1", memory: 1536Mi }
            # The optimiser's WebAssembly memory alone can grow to 4 GiB.
            limits: { memory: 5Gi }
          securityContext:
            runAsNonRoot: true
            readOnlyRootFilesystem: true
            allowPrivilegeEscalation: false
            capabilities: { drop: [ALL] }
            seccompProfile: { type: RuntimeDefault }
---
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: solver
spec:
  scaleTargetRef: { name: solver }
  minReplicaCount: 1
  maxReplicaCount: 16
  advanced:
    horizontalPodAutoscalerConfig:
      # A solver that is removed hands its work back, and a year of a backtest takes minutes.
      behavior: { scaleDown: { stabilizationWindowSeconds: 900 } }
  triggers:
    - type: metrics-api
      metadata:
        url: http://results.jusante.svc.cluster.local:9464/metrics
        format: prometheus
        valueLocation: jusante_waiting_work
        # One solver for this many waiting runs and batches.
        targetValue: "2"
