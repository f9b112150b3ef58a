"""The kernel as a process, under Jupyter's own client."""

import json
import os
import signal
import subprocess
import sys
import time

import jupyter_kernel_test
import nbclient
import pytest
from jupyter_client import KernelManager, write_connection_file

from support import BINARY, ENDLESS, outputs, plain, read_notebook, write_notebook


class TestConformance(jupyter_kernel_test.KernelTests):
    kernel_name = "laurent"
    language_name = "laurent"
    file_extension = ".lau"
    code_hello_world = 'print("hello, world")'
    code_generate_error = "1/0"
    code_execute_result = [
        {"code": "1 + 2 + 3", "result": "6"},
        {"code": "0.34", "result": "17/50"},
        {"code": "x/2", "mime": "text/latex"},
    ]
    code_display_data = [{"code": "plot(x^2, x, 0, 1)", "mime": "image/png"}]
    code_history_pattern = "1 + 2*"
    supported_history_operations = ("tail", "range", "search")
    code_inspect_sample = "transpose"
    completion_samples = [{"text": "transp", "matches": {"transpose"}}, {"text": "\\lambda", "matches": {"λ"}}]
    complete_code_samples = ["1", "f(x) = x^2", "for i in 1..3 { print(i) }"]
    incomplete_code_samples = ["[[1, 2],", "1 +", "if true {"]
    invalid_code_samples = ["2x", "1 +* 2"]

    # The language has no pager and no command that clears a cell or writes to standard error.
    test_pager = test_clear_output = test_execute_stderr = None


class TestWelcome(jupyter_kernel_test.IopubWelcomeTests):
    kernel_name = "laurent"
    support_iopub_welcome = True


def evaluate(client, source):
    messages = []
    reply = client.execute_interactive(source, output_hook=messages.append, timeout=60)
    assert reply["content"]["status"] == "ok", reply
    return [m["content"]["data"]["text/plain"] for m in messages if m["msg_type"] == "execute_result"]


def start_endless_cell(client):
    """Returns when the cell shows its progress."""
    client.execute(ENDLESS)
    while client.get_iopub_msg(timeout=60)["msg_type"] != "display_data":
        pass


@pytest.mark.parametrize("way", ["message", "signal"])
def test_interrupt_keeps_the_workspace(kernel, way):
    manager, client = kernel
    interrupt = manager.interrupt_kernel if way == "message" else lambda: manager.signal_kernel(signal.SIGINT)
    evaluate(client, "n = 42")
    start_endless_cell(client)
    interrupt()
    assert client.get_shell_msg(timeout=60)["content"]["ename"] == "Interrupted"
    assert evaluate(client, "n") == ["42"]

    interrupt()  # when idle
    time.sleep(0.5)
    assert evaluate(client, "n") == ["42"]


def test_restart_during_a_cell_gives_a_new_workspace(kernel):
    manager, client = kernel
    evaluate(client, "a = 1")
    start_endless_cell(client)
    process = manager.provisioner.process
    manager.restart_kernel()
    assert process.returncode == 0
    client.wait_for_ready(timeout=60)
    assert evaluate(client, "a") == ["a"]


def test_ipc_transport_and_heartbeat(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    manager = KernelManager(kernel_name="laurent", transport="ipc", ip="kernel")
    manager.start_kernel()
    client = manager.client()
    client.start_channels()
    try:
        client.wait_for_ready(timeout=60)
        assert evaluate(client, "6*7") == ["42"]
        assert client.hb_channel.is_beating()
    finally:
        client.stop_channels()
        manager.shutdown_kernel()


def test_kernel_ends_when_its_parent_is_killed(tmp_path):
    file, _ = write_connection_file(str(tmp_path / "kernel.json"), ip="127.0.0.1", key=b"secret")
    script = f"""
import os, subprocess
from jupyter_client import BlockingKernelClient
subprocess.Popen([{json.dumps(str(BINARY))}, "kernel", "-f", {json.dumps(file)}],
                 env={{"JPY_PARENT_PID": str(os.getpid())}})
client = BlockingKernelClient(connection_file={json.dumps(file)})
client.load_connection_file()
client.start_channels()
client.kernel_info(reply=True, timeout=60)
print("ready", flush=True)
os.kill(os.getpid(), 9)
"""
    # The kernel shares the parent's standard output, so the pipe closes only when both have ended.
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, start_new_session=True) as parent:
        try:
            assert parent.communicate(timeout=60)[0] == b"ready\n"
        except subprocess.TimeoutExpired:
            os.killpg(parent.pid, signal.SIGKILL)
            raise


def test_progress_is_gone_from_the_stored_notebook(tmp_path):
    notebook = read_notebook(write_notebook(tmp_path / "slow.ipynb", f'print("before"); 1 + 1\n{ENDLESS}'))
    client = nbclient.NotebookClient(notebook, allow_errors=True)
    store = client.process_message

    def interrupt_at_progress(message, *args):
        if message["msg_type"] == "update_display_data" and not interrupted:
            interrupted.append(message["content"]["data"]["text/plain"])
            os.kill(client.km.provisioner.pid, signal.SIGINT)
        return store(message, *args)

    interrupted = []
    client.process_message = interrupt_at_progress
    client.execute()
    assert interrupted[0].endswith(" s)")
    assert [o.output_type for o in outputs(notebook)] == ["stream", "execute_result", "error"]
    assert plain(notebook)[:2] == ["before\n", "2"]


def test_a_flood_of_printing_arrives_whole(kernel):
    messages = []
    kernel[1].execute_interactive("for i in 1..50000 { print(i) }", output_hook=messages.append, timeout=60)
    cleared = max((i for i, m in enumerate(messages) if m["msg_type"] == "clear_output"), default=0)
    text = "".join(m["content"]["text"] for m in messages[cleared:] if m["msg_type"] == "stream")
    assert text.split() == [str(i) for i in range(1, 50001)]
