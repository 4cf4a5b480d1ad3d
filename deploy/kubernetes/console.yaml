apiVersion: apps/v1
kind: Deployment
metadata:
  name: console
spec:
  replicas: 2
  selector:
    matchLabels: { app: console }
  template:
    metadata:
      labels: { app: console }
      annotations: { prometheus.io/scrape: "true", prometheus.io/port: "9464" }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 35
      containers:
        - name: console
          image: jusante
          command: [node, dist/services/console/main.js]
          envFrom:
            - configMapRef: { name: settings }
          env:
            - name: JUSANTE_WRITE_TOKENS
              valueFrom: { secretKeyRef: { name: jusante, key: JUSANTE_WRITE_TOKENS } }
            - name: JUSANTE_READ_TOKENS
              valueFrom: { secretKeyRef: { name: jusante, key: JUSANTE_READ_TOKENS, optional: true } }
          ports:
            - { name: http, containerPort: 7420 }
            - { name: metrics, containerPort: 9464 }
          startupProbe: { httpGet: { port: 7420, path: /health/live }, periodSeconds: 2, failureThreshold: 150 }
          livenessProbe: { httpGet: { port: 7420, path: /health/live }, timeoutSeconds: 5 }
          # Not /health: the console must stay in reach during an outage, to show it.
          readinessProbe: { httpGet: { port: 7420, path: /health/live }, periodSeconds: 5, timeoutSeconds: 5 }
          # A Service still sends new connections to a pod for a moment after it is told to stop.
          lifecycle: { preStop: { exec: { command: [sleep, "5"] } } }
          resources:
            requests: { cpu: 100m, memory: 256Mi }
            limits: { memory: 2Gi }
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
  name: console
spec:
  selector: { app: console }
  ports:
    - { name: http, port: 7421, targetPort: http }
