# Renders /film/flight.json in 20 shards. It needs an image that has kaibab, a Vulkan driver and ffmpeg, and a claim
# named "film" that all pods can write to (ReadWriteMany). The second job joins the film; it waits to be resumed:
#   kubectl apply -f kubernetes.yaml
#   kubectl wait --for=condition=complete --timeout=24h job/kaibab-frames
#   kubectl patch job kaibab-join -p '{"spec":{"suspend":false}}'
apiVersion: batch/v1
kind: Job
metadata:
  name: kaibab-frames
spec:
  completionMode: Indexed
  completions: 20
  parallelism: 20
  # A pod that was evicted goes on where it stopped.
  backoffLimit: 40
  template:
    spec:
      restartPolicy: Never
      containers:
        - name: render
          image: registry.example.com/kaibab
          workingDir: /film
          command: [kaibab, render, flight.json, --shard, "$(SHARD)/20"]
          env:
            - name: SHARD
              valueFrom:
                fieldRef:
                  fieldPath: metadata.annotations['batch.kubernetes.io/job-completion-index']
          volumeMounts: [{ name: film, mountPath: /film }]
      volumes: [{ name: film, persistentVolumeClaim: { claimName: film } }]
---
apiVersion: batch/v1
kind: Job
metadata:
  name: kaibab-join
spec:
  suspend: true
  template:
    spec:
      restartPolicy: Never
      containers:
        - name: join
          image: registry.example.com/kaibab
          workingDir: /film
          command: [kaibab, render, flight.json]
          volumeMounts: [{ name: film, mountPath: /film }]
      volumes: [{ name: film, persistentVolumeClaim: { claimName: film } }]
