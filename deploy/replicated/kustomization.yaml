# Three NATS servers and a MongoDB replica set of three, so that any one of each can be lost.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - ../kubernetes
  - disruption-budgets.yaml
patches:
  - { path: settings.patch.yaml, target: { kind: ConfigMap, name: settings } }
  - { path: three-apart.patch.yaml, target: { kind: StatefulSet } }
  - { path: nats.patch.yaml, target: { kind: StatefulSet, name: nats } }
  - { path: mongodb.patch.yaml, target: { kind: StatefulSet, name: mongodb } }
