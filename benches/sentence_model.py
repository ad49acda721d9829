"""Suggestions with a model, and the Python library that the model was published for."""

import contextlib
import importlib
import json
import os
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from servers import CORES, Server


def library(folder: Path) -> Any:
    """It is imported only here, as it is large and most parts of the benchmark do without it."""
    importlib.import_module("torch").set_num_threads(1)
    module = importlib.import_module("sentence_transformers")
    return module.SentenceTransformer(str(folder), device="cpu")


@contextlib.contextmanager
def on_server_core() -> Iterator[None]:
    os.sched_setaffinity(0, CORES[:1])
    try:
        yield
    finally:
        os.sched_setaffinity(0, CORES)


def embedding_milliseconds(model: Any, text: str) -> float:
    with on_server_core():
        started = time.perf_counter()
        model.encode(text)
        return (time.perf_counter() - started) * 1e3


def suggestion_milliseconds(server: Server, version: str, text: str) -> float:
    with contextlib.closing(server.connect()) as connection:
        connection.timeout = 120
        started = time.perf_counter()
        connection.request("POST", f"/api/v2/schemas/{version}/suggest", json.dumps({"text": text}))
        reply = json.load(connection.getresponse())
        taken = (time.perf_counter() - started) * 1e3
    if not reply.get("elements"):
        raise RuntimeError(f"no suggestions: {reply}")
    return taken
