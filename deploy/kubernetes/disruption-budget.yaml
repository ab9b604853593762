apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: cstpp
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: cstpp
