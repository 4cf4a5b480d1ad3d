apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - assembly.yaml
  - console.yaml
  - ingestion.yaml
  - mongodb.yaml
  - nats.yaml
  - network-policies.yaml
  - results.yaml
  - scheduler.yaml
  - settings.yaml
  - solver.yaml
configMapGenerator:
  - name: nats
    files: [nats.conf]
