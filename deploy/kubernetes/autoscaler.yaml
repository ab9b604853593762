apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: cstpp
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: cstpp }
  minReplicas: 2
  maxReplicas: 10
  # One thread answers /op and /batch, so a pod that serves them is full at the one core that it requests.
  metrics:
    - type: Resource
      resource:
        name: cpu
        target: { type: Utilization, averageUtilization: 70 }
