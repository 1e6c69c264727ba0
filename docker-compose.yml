# PostgreSQL, the API and any number of workers. docs/docker.md says how to set the two secrets.
name: lotstream

x-lotstream: &lotstream
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 20s
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  # Any other LOTSTREAM_* setting that is written in .env reaches the services too.
  env_file: [{ path: .env, required: false }]
  environment:
    LOTSTREAM_DATABASE_URL: postgresql://lotstream:${POSTGRES_PASSWORD:?set it in .env, see docs/docker.md}@database:5432/lotstream
    LOTSTREAM_API_KEYS: ${LOTSTREAM_API_KEYS:?set it in .env, see docs/docker.md}
  depends_on:
    migrate:
      condition: service_completed_successfully

services:
  database:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: lotstream
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set it in .env, see docs/docker.md}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP: while it initialises, the image runs a temporary server that listens on its socket only.
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, lotstream]
      interval: 2s
      retries: 30

  migrate:
    <<: *lotstream
    command: [migrate]
    restart: "no"
    healthcheck:
      disable: true
    depends_on:
      database:
        condition: service_healthy

  api:
    <<: *lotstream
    command: [serve, --no-worker, --host, 0.0.0.0, --port, "8000"]
    ports:
      - ${PUBLISH:-127.0.0.1:8000}:8000

  worker:
    <<: *lotstream
    command: [worker]
    # A worker has no port. The API's /ready and /metrics count the live ones.
    healthcheck:
      disable: true

volumes:
  database:
