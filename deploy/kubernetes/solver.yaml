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
  triggers:
    - type: nats-jetstream
      metadata:
        natsServerMonitoringEndpoint: nats.jusante.svc.cluster.local:8222
        account: $G
        stream: JUSANTE_WORK
        consumer: solver
        # One solver for this many runs in the queue.
        lagThreshold: "10"
