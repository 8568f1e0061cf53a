"""Compiles the tool to a native executable, and puts it in the wheel."""

import os
import platform
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

NAME = "tensite.exe" if sys.platform == "win32" else "tensite"

# The oldest macOS that .NET 10 compiles for.
MACOS = "12_0"


def platform_tag() -> str:
    # A universal Python would claim both processors, and the executable is for one.
    if sys.platform == "darwin":
        return f"macosx_{MACOS}_{platform.machine()}"
    return sysconfig.get_platform().replace("-", "_").replace(".", "_")


def publish(repository: Path, dotnet: str | None) -> Path:
    project, output = repository / "src/Tensite.Cli", repository / "artifacts/wheel"
    if dotnet is None or not project.is_dir():
        raise RuntimeError(
            "Building tensite needs the whole repository, the .NET 10 SDK on the path and a C compiler. "
            "Install those, or install a wheel, which needs none of them."
        )

    # A build server that lived on would keep pip's pipes open.
    options = ["-p:Native=true", "-p:RunAnalyzers=false", "--disable-build-servers", "--nologo"]
    subprocess.run([dotnet, "publish", project, "--output", output, *options], cwd=repository, check=True)
    return output / NAME


class NativeTool(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        repository = Path(self.root).resolve().parent
        dotnet = shutil.which("dotnet") or shutil.which("dotnet", path=os.environ.get("DOTNET_ROOT", ""))
        built = os.environ.get("TENSITE_BUNDLE")
        executable = Path(built).resolve(strict=True) if built else publish(repository, dotnet)
        build_data["pure_python"] = False
        build_data["tag"] = f"py3-none-{platform_tag()}"
        build_data["force_include"][str(executable)] = f"tensite/bin/{NAME}"
        for name in ("LICENSE", "THIRD-PARTY-NOTICES.md"):
            build_data["force_include"][str(repository / name)] = f"tensite/{name}"
        if dotnet and (notices := Path(dotnet).resolve().with_name("ThirdPartyNotices.txt")).is_file():
            build_data["force_include"][str(notices)] = "tensite/DOTNET-NOTICES.txt"

        # An editable install imports the sources, and looks for the executable beside them.
        if version == "editable":
            folder = Path(self.root, "src/tensite/bin")
            folder.mkdir(exist_ok=True)
            shutil.copy(executable, folder / NAME)
