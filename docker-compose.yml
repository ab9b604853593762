# Three replicas behind nginx, on http://127.0.0.1:8080. docs/deployment.md explains the choices.
x-confined: &confined
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped
  # Longer than the 25 s that the service gives to requests in flight.
  stop_grace_period: 30s
  logging:
    driver: local

services:
  replica:
    <<: *confined
    build: .
    image: cstpp
    pull_policy: build
    environment:
      # Taken from the shell or a .env file. An empty one counts as unset.
      RAM_N: ${RAM_N:-}
      RAM_D: ${RAM_D:-}
      RAM_OPS: ${RAM_OPS:-}
      RAM_FORM: ${RAM_FORM:-}
      RAM_METHOD: ${RAM_METHOD:-}
      RAM_ROOT: ${RAM_ROOT:-}
      RAM_LIMITS: ${RAM_LIMITS:-workers=2}
      LOG_LEVEL: ${LOG_LEVEL:-}
      CORS_ORIGINS: ${CORS_ORIGINS:-}
    # The health check is the image's own: /readyz.
    deploy:
      replicas: 3
      resources:
        limits:
          memory: 2G

  proxy:
    <<: *confined
    image: nginx:stable-alpine
    user: nginx
    entrypoint: [nginx, -p, /tmp, -e, stderr, -c, /etc/nginx/nginx.conf]
    volumes:
      - ./deploy/nginx.conf:/etc/nginx/nginx.conf:ro
    tmpfs:
      - /tmp:size=256m,mode=1777
    ports:
      - ${PUBLISH:-127.0.0.1:8080}:8080
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, "http://127.0.0.1:8080/readyz"]
      interval: 10s
      timeout: 5s
    depends_on:
      replica:
        condition: service_healthy
