import _thread
import os
import re
import signal
import subprocess
import sys
import threading
from datetime import timedelta
from pathlib import Path

import pytest

import sumcert


@pytest.fixture
def children(monkeypatch):
    started = []

    class Recorded(subprocess.Popen):
        def __init__(self, *arguments, **options):
            super().__init__(*arguments, **options)
            started.append(self)

    monkeypatch.setattr(subprocess, "Popen", Recorded)
    return started


@pytest.mark.parametrize("timeout", [0.2, 1e-12, timedelta(milliseconds=50)])
def test_timeout(hard, timeout):
    with pytest.raises(sumcert.Stopped, match="time limit") as caught:
        sumcert.prove(hard, timeout=timeout)
    assert (caught.value.reason, caught.value.result) == ("timeout", None)


def test_memory():
    with pytest.raises(sumcert.Stopped, match="memory limit") as caught:
        sumcert.prove([], variables=50_000_000, memory="32MiB")
    assert caught.value.reason == "memory"


@pytest.fixture
def interruptible():
    """A shell's background job ignores SIGINT, and interrupt_main then does nothing."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


@pytest.mark.usefixtures("interruptible")
def test_a_notebooks_interrupt_reaches_only_python(hard, children, capsys):
    def interrupt_once_shown():
        while "nodes" not in capsys.readouterr().err and not done.wait(0.05):
            pass
        _thread.interrupt_main()

    done = threading.Event()
    watcher = threading.Thread(target=interrupt_once_shown)
    watcher.start()
    try:
        with pytest.raises(KeyboardInterrupt):
            sumcert.prove(hard, threads=1, timeout=120, progress=True)
    finally:
        done.set()
        watcher.join()
    assert [child.returncode is not None for child in children] == [True]
    assert re.fullmatch(r"\r +\r", capsys.readouterr().err)


def test_an_error_in_the_listener_stops_the_command(hard, children):
    def listen(line):
        raise LookupError(line)

    with pytest.raises(LookupError, match=r"^\d+s solving"):
        sumcert.prove(hard, threads=1, timeout=120, progress=listen)
    assert [child.returncode is not None for child in children] == [True]


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_a_killed_command_is_a_stop(hard, children):
    with pytest.raises(sumcert.Stopped, match="signal 9"):
        sumcert.prove(hard, threads=1, timeout=120, progress=lambda _: children[0].kill())


@pytest.mark.skipif(os.name != "posix", reason="needs process groups")
def test_a_terminals_interrupt_reaches_both(hard, root):
    program = (
        "import signal, sumcert; signal.signal(signal.SIGINT, signal.default_int_handler);"
        f"sumcert.prove({hard}, threads=1, timeout=120, progress=print)"
    )
    with subprocess.Popen(
        [sys.executable, "-u", "-c", program],
        env={**os.environ, "PYTHONPATH": str(root / "python")},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
    ) as python:
        python.stdout.readline()
        os.killpg(python.pid, signal.SIGINT)
        assert python.communicate()[1].endswith(b"KeyboardInterrupt\n")
    with pytest.raises(ProcessLookupError):
        os.killpg(python.pid, 0)
    assert list(Path().iterdir()) == []
