# Three replicas on a PostgreSQL that you provide. An example: the project's checks do not run it.
#   kubectl create secret generic fatigue \
#     --from-literal=Fatigue__WriteKeys="$(openssl rand -hex 32)" \
#     --from-literal=Fatigue__Postgres='Host=...;Database=fatigue;Username=fatigue;Password=...'
#   kubectl apply -f deploy/kubernetes.yaml
apiVersion: apps/v1
kind: Deployment
metadata:
  name: fatigue
spec:
  replicas: 3
  selector:
    matchLabels:
      app: fatigue
  template:
    metadata:
      labels:
        app: fatigue
    spec:
      # Above DrainSeconds.
      terminationGracePeriodSeconds: 30
      automountServiceAccountToken: false
      containers:
        - name: fatigue
          # Build it from the Dockerfile, and put your registry's name here.
          image: fatigue:1.1.0
          envFrom:
            - secretRef:
                name: fatigue
          ports:
            - name: grpc
              containerPort: 50051
            - name: http
              containerPort: 50080
          # This takes every replica out while the database is down. Use /healthz to keep the stateless calls reachable then.
          readinessProbe:
            httpGet:
              path: /readyz
              port: http
            periodSeconds: 2
          livenessProbe:
            httpGet:
              path: /healthz
              port: http
            initialDelaySeconds: 15
            timeoutSeconds: 5
          resources:
            requests:
              cpu: "1"
              memory: 512Mi
            # The server admits calls by this limit.
            limits:
              memory: 2Gi
          securityContext:
            runAsNonRoot: true
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
          volumeMounts:
            - name: tmp
              mountPath: /tmp
      volumes:
        - name: tmp
          emptyDir: {}
---
# A Service balances connections, which suits rigs with one each. To balance single calls, put a gRPC-aware gateway in front.
apiVersion: v1
kind: Service
metadata:
  name: fatigue
spec:
  selector:
    app: fatigue
  ports:
    - name: grpc
      port: 50051
      targetPort: grpc
      appProtocol: kubernetes.io/h2c
    - name: http
      port: 50080
      targetPort: http
