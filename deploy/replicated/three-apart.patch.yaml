- { op: add, path: /spec/replicas, value: 3 }
# No server is ready until it has found the others, so they must start together.
- { op: add, path: /spec/podManagementPolicy, value: Parallel }
- op: add
  path: /spec/template/spec/topologySpreadConstraints
  value:
    - maxSkew: 1
      topologyKey: kubernetes.io/hostname
      whenUnsatisfiable: DoNotSchedule
      labelSelector:
        matchExpressions: [{ key: app, operator: Exists }]
      matchLabelKeys: [app]
