# Two servers and a worker on one Postgres. Set POSTGRES_PASSWORD (letters and digits) and ADMIN_TOKEN in .env.
x-wayline: &wayline
  build: .
  restart: unless-stopped
  stop_grace_period: 20s
  environment:
    DATABASE_URL: postgresql://wayline:${POSTGRES_PASSWORD:?}@postgres/wayline
    ADMIN_TOKEN: ${ADMIN_TOKEN:?}
    RUN_JOBS: "false"
  depends_on:
    postgres:
      condition: service_healthy

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: wayline
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?}
    volumes: [postgres:/var/lib/postgresql/data]
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, wayline]
      interval: 2s

  server:
    <<: *wayline
    deploy:
      replicas: 2
    ports: ["127.0.0.1:4000-4001:4000"]
    healthcheck:
      test: [CMD, node, -e, "fetch('http://127.0.0.1:4000/ready').then((r) => process.exit(r.ok ? 0 : 1))"]

  worker:
    <<: *wayline
    command: [worker]

volumes:
  postgres:
