services:
  catalog:
    build:
      context: .
      dockerfile: Containerfile
    image: dtpr-catalog
    ports:
      - "127.0.0.1:8080:8080"
    environment:
      DTPR_MIRROR: ${DTPR_MIRROR:-}
      DTPR_REGISTER: ${DTPR_REGISTER:-}
    volumes:
      - data:/data
    read_only: true
    cap_drop: [ALL]
    stop_grace_period: 15s
    restart: unless-stopped

volumes:
  data:
