apiVersion: v1
kind: Service
metadata:
  name: cstpp
spec:
  selector:
    app.kubernetes.io/name: cstpp
  ports:
    - { name: http, port: 80, targetPort: http }
