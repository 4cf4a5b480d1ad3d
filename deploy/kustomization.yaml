# kubectl apply -k deploy. It needs KEDA and a secret named jusante: see docs/deployment.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: jusante
resources:
  # Put "replicated" here for three NATS servers and a MongoDB replica set.
  - kubernetes
images:
  - name: jusante
    newName: jusante
    newTag: 0.1.0
