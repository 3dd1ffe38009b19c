FROM python:3.11-slim-bookworm

ENV PIP_NO_CACHE_DIR=1 \
    PIP_DISABLE_PIP_VERSION_CHECK=1 \
    PYTHONUNBUFFERED=1 \
    OCP_DATA_DIR=/data

WORKDIR /src
COPY requirements-cluster.txt ./
RUN pip install -r requirements-cluster.txt

COPY pyproject.toml README.md ./
COPY .streamlit .streamlit
COPY ocpcore ocpcore
COPY ocpdash ocpdash
COPY pages pages
RUN pip install --no-deps . \
    && useradd --create-home --uid 10001 ocp \
    && install -d -o ocp -g ocp /data

USER 10001
WORKDIR /home/ocp
# The kernels are compiled for the CPU that builds the image. On another kind, the server compiles them as it starts.
RUN python -c "from ocpcore import Lattice, Liquid; Lattice.compile(); Liquid.compile()"

VOLUME /data
EXPOSE 8501
HEALTHCHECK --interval=30s --timeout=5s --start-period=30s \
    CMD ["python", "-c", "import http.client, os; base = os.environ.get('OCP_BASE_PATH', '').strip('/'); server = http.client.HTTPConnection('127.0.0.1', 8501, timeout=4); server.request('GET', f'/{base}/_stcore/health'.replace('//', '/')); raise SystemExit(server.getresponse().status != 200)"]
CMD ["ocp-explorer", "serve", "--address", "0.0.0.0", "--no-browser"]
