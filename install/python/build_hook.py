"""Puts the Go binary, a kernel specification, the manual and the extension to JupyterLab in the wheel.

GOOS and GOARCH choose the system that the wheel is for. Installing it needs no Go.
"""

import json
import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

KERNEL_DIR = "share/jupyter/kernels/laurent"
EXTENSION_DIR = "share/jupyter/labextensions/laurent"

# The binary is static, so on Linux any C library will do.
PLATFORM_TAGS = {
    ("linux", "amd64"): "manylinux2014_x86_64.musllinux_1_1_x86_64",
    ("linux", "arm64"): "manylinux2014_aarch64.musllinux_1_1_aarch64",
    ("darwin", "amd64"): "macosx_12_0_x86_64",
    ("darwin", "arm64"): "macosx_12_0_arm64",
    ("windows", "amd64"): "win_amd64",
    ("windows", "arm64"): "win_arm64",
}


class GoBuild(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if shutil.which("go") is None:
            raise RuntimeError("Building Laurent needs Go on the PATH. Install Go, or install a built wheel.")
        system, machine = self.go("env", "GOOS", "GOARCH").split()
        script = "Scripts/laurent.exe" if system == "windows" else "bin/laurent"
        self.scratch = tempfile.TemporaryDirectory()
        binary = Path(self.scratch.name, Path(script).name)
        self.go("build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", str(binary), "./cmd/laurent")

        build_data["shared_scripts"][str(binary)] = binary.name
        for file in [self.write_spec(script), self.write_manual(), *sorted(Path(self.root, "install").glob("logo-*"))]:
            build_data["shared_data"][str(file)] = f"{KERNEL_DIR}/{file.name}"
        build_data["shared_data"][str(Path(self.root, "install", "labextension"))] = EXTENSION_DIR
        build_data["pure_python"] = False
        if (system, machine) in PLATFORM_TAGS:
            build_data["tag"] = f"py3-none-{PLATFORM_TAGS[system, machine]}"
        else:
            build_data["infer_tag"] = True

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()

    def go(self, *args: str, **settings: str) -> str:
        environment = {**os.environ, "CGO_ENABLED": "0", **settings}
        return subprocess.check_output(["go", *args], cwd=self.root, env=environment, encoding="utf-8")

    def write_manual(self) -> Path:
        """The wheel's binary may be for another system, so the page comes from one for this."""
        page = self.go("run", "-trimpath", "./cmd/laurent", "manual", GOOS="", GOARCH="")
        path = Path(self.scratch.name, "manual.html")
        path.write_text(page, encoding="utf-8")
        return path

    def write_spec(self, script: str) -> Path:
        """A wheel cannot know where it will be installed, so the path starts at the kernel's folder."""
        spec = json.loads(Path(self.root, "install", "kernel.json").read_text(encoding="utf-8"))
        spec["argv"][0] = "{resource_dir}/" + "../" * len(KERNEL_DIR.split("/")) + script
        path = Path(self.scratch.name, "kernel.json")
        path.write_text(json.dumps(spec, indent=2) + "\n", encoding="utf-8")
        return path
