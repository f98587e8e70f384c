"""Drives the registered kernel with Jupyter's own client. Its argument is a notebook that starts with the set-up cell."""
import os
import signal
import sys
import time

import nbformat
from jupyter_client.manager import start_new_kernel

PATIENCE = 300
LONG = """%%
wave := kdv.LargeWave()
wave.Until = 1e6
os.Mkdir("started", 0o755)
notebooks.Solve(wave, kdv.Scheme{}, kdv.Settings{Dx: 0.1})"""
SHORT = "!true"

manager, client = start_new_kernel(kernel_name="gonb", startup_timeout=PATIENCE)


def run_all(*cells, meanwhile=lambda: None, **options):
    """Sends the cells at once, as Run All does, and returns their replies."""
    requests = [client.execute(cell, **options) for cell in cells]
    meanwhile()
    replies = {}
    while not all(request in replies for request in requests):
        reply = client.get_shell_msg(timeout=PATIENCE)
        replies[reply["parent_header"]["msg_id"]] = reply["content"]
    while requests[-1] != (message := client.get_iopub_msg(timeout=PATIENCE))["parent_header"].get("msg_id") \
            or message["content"].get("execution_state") != "idle":
        pass
    return [replies[request] for request in requests]


def expect(statuses, replies):
    assert [reply["status"] for reply in replies] == statuses.split(), replies


def once_started(action):
    def wait():
        deadline = time.time() + PATIENCE
        while not os.path.isdir("started") and time.time() < deadline:
            time.sleep(0.05)
        os.rmdir("started")
        action()
    return wait


def while_compiling():
    while client.get_iopub_msg(timeout=PATIENCE)["msg_type"] != "execute_input":
        pass
    manager.interrupt_kernel()


try:
    set_up = next(cell.source for cell in nbformat.read(sys.argv[1], 4).cells if cell.cell_type == "code")
    expect("ok ok", run_all(set_up, SHORT))

    expect("error aborted aborted", run_all(LONG, LONG, SHORT, meanwhile=once_started(manager.interrupt_kernel)))
    expect("ok", run_all(SHORT))
    expect("error aborted", run_all(LONG, LONG, meanwhile=once_started(lambda: manager.signal_kernel(signal.SIGINT)), stop_on_error=False))
    caught = '%%\nc := make(chan os.Signal, 1)\nsignal.Notify(c, os.Interrupt)\nos.Mkdir("started", 0o755)\n<-c'
    expect("ok aborted", run_all(caught, LONG, meanwhile=once_started(manager.interrupt_kernel)))
    expect("error aborted", run_all(LONG, LONG, meanwhile=while_compiling))
    manager.interrupt_kernel()  # with nothing to stop
    time.sleep(0.5)
    expect("ok ok", run_all("!sleep 0.5", SHORT))

    replies = run_all("x := 1", SHORT)
    expect("error aborted", replies)
    assert "Put a line with only %%" in replies[0]["traceback"][-1], replies
    expect("error ok", run_all("x := 1", SHORT, stop_on_error=False))

    ask = 'import "github.com/janpfeifer/gonb/gonbui"\n%%\ngonbui.RequestInput("n?", false)\nvar n int\nfmt.Scan(&n)\nos.Exit(n - 42)'
    expect("ok", run_all(ask, meanwhile=lambda: client.get_stdin_msg(timeout=PATIENCE) and client.input("42"), allow_stdin=True))
    expect("error", run_all("%%\nvar n int\nfmt.Scan(&n)", allow_stdin=False))

    assert client.hb_channel.is_beating()
    manager.restart_kernel()
    client.wait_for_ready(timeout=PATIENCE)
    replies = run_all('%%\nnotebooks.Say("a")')
    assert "set-up cell" in replies[0]["traceback"][-1], replies
finally:
    client.stop_channels()
    manager.shutdown_kernel()
