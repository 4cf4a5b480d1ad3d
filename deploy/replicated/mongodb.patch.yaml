- { op: add, path: /spec/template/spec/containers/0/args/-, value: --replSet=jusante }
- { op: add, path: /spec/template/spec/containers/0/args/-, value: --keyFile=/key/members }
- { op: add, path: /spec/template/spec/containers/0/volumeMounts/-, value: { name: key, mountPath: /key } }
- { op: add, path: /spec/template/spec/volumes, value: [{ name: key, emptyDir: { medium: Memory } }] }
# A mounted secret would be readable by the pod's group, and mongod refuses such a key.
- op: add
  path: /spec/template/spec/initContainers
  value:
    - name: key
      image: jusante
      command: [sh, -c, 'umask 077 && printf %s "$JUSANTE_MONGO_KEY" >/key/members']
      env:
        - name: JUSANTE_MONGO_KEY
          valueFrom: { secretKeyRef: { name: jusante, key: JUSANTE_MONGO_KEY } }
      volumeMounts:
        - { name: key, mountPath: /key }
