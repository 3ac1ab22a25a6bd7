# Two replicas on PostgreSQL behind nginx. An example: the project's checks do not run it.
#   FATIGUE_KEY=$(openssl rand -hex 32) POSTGRES_PASSWORD=$(openssl rand -hex 16) docker compose -f deploy/compose.yaml up --build
services:
  database:
    image: postgres:17
    environment:
      POSTGRES_USER: fatigue
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD}
    volumes:
      - database:/var/lib/postgresql/data
    restart: unless-stopped

  fatigue:
    build: ..
    environment:
      Fatigue__Postgres: Host=database;Database=fatigue;Username=fatigue;Password=${POSTGRES_PASSWORD}
      Fatigue__WriteKeys: ${FATIGUE_KEY:?Set FATIGUE_KEY}
    deploy:
      replicas: 2
      # The server admits calls by the memory that it is given.
      resources:
        limits:
          memory: 1g
    depends_on:
      - database
    stop_grace_period: 30s
    restart: unless-stopped

  balancer:
    image: nginx:1.28
    # Loopback only, since this example has no TLS.
    ports:
      - 127.0.0.1:50051:50051
      - 127.0.0.1:50080:50080
    volumes:
      - ./nginx.conf:/etc/nginx/nginx.conf:ro
    depends_on:
      - fatigue
    restart: unless-stopped

volumes:
  database:
