# From the project's root: docker build -f ops/Dockerfile -t cta-crra-gateway .
FROM python:3.11-slim-bookworm AS build
WORKDIR /source
COPY . .
RUN python -m venv /opt/gateway \
    && /opt/gateway/bin/pip install --no-cache-dir --constraint constraints.txt .

FROM python:3.11-slim-bookworm
RUN useradd --uid 10001 --user-group --no-create-home --shell /usr/sbin/nologin gateway \
    && install --directory --owner gateway --group gateway --mode 0700 /var/lib/gateway
COPY --from=build /opt/gateway /opt/gateway
# In a container, loopback is out of everybody's reach: publish only the ports that you need.
ENV PATH=/opt/gateway/bin:$PATH \
    GATEWAY_DATA_DIR=/var/lib/gateway \
    GATEWAY_MONITORING__HOST=0.0.0.0 \
    GATEWAY_WEB__HOST=0.0.0.0
USER 10001
WORKDIR /var/lib/gateway
VOLUME /var/lib/gateway
EXPOSE 8080 9464
HEALTHCHECK --interval=10s --timeout=8s --start-period=30s \
    CMD ["python", "-c", "import urllib.request as r; r.urlopen('http://127.0.0.1:9464/healthz')"]
ENTRYPOINT ["gateway"]
CMD ["serve"]
