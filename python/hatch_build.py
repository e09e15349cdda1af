"""Builds the slimsat command into the wheel. GOOS and GOARCH choose another platform."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

# The binary is static, so on Linux it suits any C library, and everywhere any Python.
PLATFORMS = {
    "linux/amd64": "manylinux_2_17_x86_64.musllinux_1_1_x86_64",
    "linux/arm64": "manylinux_2_17_aarch64.musllinux_1_1_aarch64",
    "linux/ppc64le": "manylinux_2_17_ppc64le.musllinux_1_1_ppc64le",
    "darwin/amd64": "macosx_12_0_x86_64",
    "darwin/arm64": "macosx_12_0_arm64",
    "windows/amd64": "win_amd64",
    "windows/arm64": "win_arm64",
}

NO_GO = (
    "slimsat: building from source needs Go 1.26 or later, and there is no 'go' on the PATH. "
    "Install Go from https://go.dev/dl, or install a wheel of slimsat, which needs none."
)


class GoBuild(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        system, processor = self.go("env", "GOOS", "GOARCH").split()
        name = "slimsat.exe" if system == "windows" else "slimsat"
        self.scratch = tempfile.TemporaryDirectory()
        if version == "editable":
            binary = Path(self.root, "python", "slimsat", "bin", name)
        else:
            binary = Path(self.scratch.name, name)
            build_data["force_include"][str(binary)] = f"slimsat/bin/{name}"
        self.go("build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", str(binary), "./cmd/slimsat")
        build_data["pure_python"] = False
        if platform := PLATFORMS.get(f"{system}/{processor}"):
            build_data["tag"] = f"py3-none-{platform}"
        elif self.go("env", "GOHOSTOS", "GOHOSTARCH").split() == [system, processor]:
            build_data["infer_tag"] = True
        else:
            raise SystemExit(f"slimsat: cannot cross-build for {system}/{processor}; try {list(PLATFORMS)}")

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()

    def go(self, *args: str) -> str:
        program = shutil.which("go")
        if program is None:
            raise SystemExit(NO_GO)
        env = {**os.environ, "CGO_ENABLED": "0", "GOWORK": "off"}
        done = subprocess.run([program, *args], cwd=self.root, env=env, stdout=subprocess.PIPE, text=True)
        if done.returncode != 0:
            raise SystemExit(f"slimsat: 'go {args[0]}' failed; its message is above")
        return done.stdout
