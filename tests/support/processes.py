"""Real child processes that load, read and write a store, and that come to grief."""

import importlib
import multiprocessing
import os
import signal
import threading

import duckdb

import sparewise

# Forked from a server that has done the imports, so that a child starts in milliseconds.
CONTEXT = multiprocessing.get_context("spawn" if os.name == "nt" else "forkserver")
if os.name != "nt":
    CONTEXT.set_forkserver_preload(["sparewise.api.run", "sparewise.api.ingest"])
PATIENCE_SECONDS = 120


def start(target, *arguments):
    """The child, and a pipe that is the first argument of `target`."""
    ours, theirs = CONTEXT.Pipe()
    child = CONTEXT.Process(target=target, args=(theirs, *arguments), daemon=True)
    child.start()
    theirs.close()
    return child, ours


def answer(pipe):
    assert pipe.poll(PATIENCE_SECONDS), "the child said nothing"
    return pipe.recv()


def call(pipe, function, folder, barrier=None, most_bytes=None):
    """Answers with the error's message, or None."""
    if most_bytes is not None:
        import resource

        resource.setrlimit(resource.RLIMIT_FSIZE, (most_bytes, most_bytes))
    if barrier:
        barrier.wait()
    try:
        getattr(sparewise, function)(folder)
        pipe.send(None)
    except sparewise.SparewiseError as error:
        pipe.send(str(error))


def call_and_die(pipe, function, folder, module, name, delay_seconds):
    """Killed outright, on first reaching `module.name` or some time after."""
    owner = importlib.import_module(module)
    original = getattr(owner, name)

    def die():
        os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))

    def fatal(*arguments, **keywords):
        if not delay_seconds:
            die()
        threading.Timer(delay_seconds, die).start()
        return original(*arguments, **keywords)

    setattr(owner, name, fatal)
    getattr(sparewise, function)(folder)
    threading.Event().wait()


def analyst(pipe, read_only):
    """Holds the store open, and answers each query that it is sent."""
    client = duckdb.connect("sparewise.duckdb", read_only=read_only)
    while sql := pipe.recv():
        pipe.send(client.execute(sql).fetchall())
    client.close()


def watch_counts(pipe):
    """Opens the store again and again until told to stop. Answers with every state it saw."""
    seen = set()
    while True:
        is_last = pipe.poll(0.02)
        with duckdb.connect("sparewise.duckdb", read_only=True) as client:
            counts = "SELECT (SELECT count(*) FROM core.events), (SELECT count(*) FROM core.stock)"
            (state,) = client.sql(counts).fetchall()
        if not seen:
            pipe.send("watching")
        seen.add(state)
        if is_last:
            return pipe.send(seen)
