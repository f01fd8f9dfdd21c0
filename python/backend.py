"""The build backend (PEP 517). It needs Go, and nothing from a package index.

The release command writes the wheel, so that pip installs the same commands as a release has.
"""

import os
import re
import shutil
import subprocess
import sysconfig
from collections.abc import Mapping
from pathlib import Path

SOURCE = Path(__file__).resolve().parent.parent


class UnsupportedOperation(Exception):
    """Tells a frontend to build the wheel without a source distribution."""


def build_wheel(
    wheel_directory: str,
    config_settings: Mapping[str, object] | None = None,
    metadata_directory: str | None = None,
) -> str:
    """Writes a wheel for this machine, and returns its file's name."""
    go = shutil.which("go")
    if go is None:
        raise SystemExit("sumcert: building needs Go on the PATH; a released wheel needs none")
    if not (SOURCE / "go.mod").is_file():
        raise SystemExit("sumcert: the folder python builds only inside the whole source")
    platform = re.sub(r"\W", "_", sysconfig.get_platform())
    folder = Path(wheel_directory).resolve()
    release = subprocess.run(
        [go, "run", "./internal/release", "-wheel", platform, "-o", folder],
        cwd=SOURCE,
        env={**os.environ, "GOOS": "", "GOARCH": "", "GOWORK": "off", "CGO_ENABLED": "0"},
        stdout=subprocess.PIPE,
        text=True,
        check=False,
    )
    if release.returncode != 0:
        raise SystemExit("sumcert: Go could not build the commands, for the reason above")
    return release.stdout.strip()


def build_sdist(sdist_directory: str, config_settings: Mapping[str, object] | None = None) -> str:
    """Refuses, since the package cannot be built apart from the Go source."""
    raise UnsupportedOperation("use the release's source archive, whose folder python pip can install")
