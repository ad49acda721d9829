# Run packaging/build-static first. docs/containers.md has the rest.
FROM scratch
COPY dist/dtpr-catalog /dtpr-catalog
COPY dist/ca-certificates.crt /etc/ssl/certs/ca-certificates.crt
COPY --chown=65532:65532 dist/data /data
USER 65532:65532
WORKDIR /data
VOLUME /data
ENV DTPR_DB=/data/catalog.db DTPR_LISTEN=0.0.0.0:8080
EXPOSE 8080
HEALTHCHECK --interval=30s --timeout=5s --start-period=5m CMD ["/dtpr-catalog", "health"]
ENTRYPOINT ["/dtpr-catalog"]
CMD ["serve"]
