import pytest
from jupyter_client.manager import start_new_kernel

from lab import folder, open_notebook, server
from support import BINARY, run

__all__ = ["folder", "open_notebook", "server"]  # fixtures


def pytest_addoption(parser):
    parser.addoption("--screenshot", metavar="FILE", help="where test_display.py saves its picture of JupyterLab")
    parser.addoption("--pictures", metavar="FOLDER", help="where test_display.py saves a picture of each result")


@pytest.fixture(scope="session", autouse=True)
def private_jupyter(tmp_path_factory):
    """Registers bin/laurent with a Jupyter that shares no files with the user's."""
    home = tmp_path_factory.mktemp("jupyter")
    with pytest.MonkeyPatch.context() as patch:
        for name in ["DATA", "CONFIG", "RUNTIME"]:
            patch.setenv(f"JUPYTER_{name}_DIR", str(home / name.lower()))
        patch.setenv("JUPYTER_PATH", str(home / "data"))
        run(BINARY, "install", "--user")
        yield


@pytest.fixture(scope="session")
def laurent():
    """laurent(*args) runs bin/laurent and returns the CompletedProcess.

    It must exit with 0, or with status= if that is given; status=None accepts any.
    """
    return lambda *args, **options: run(BINARY, *args, **options)


@pytest.fixture
def kernel():
    """The manager and a client of a new kernel."""
    manager, client = start_new_kernel(kernel_name="laurent")
    yield manager, client
    client.stop_channels()
    manager.shutdown_kernel(now=True)
