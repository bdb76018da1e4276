"""Builds wheels with the program inside: for pip as a PEP 517 backend, and for scripts/wheel as a command.

It needs Go and the standard library, so pip has nothing to download for it.
"""

import base64
import hashlib
import io
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tarfile
import tempfile
import zipfile
from pathlib import Path

from licences import ROOT, licences

# The version of a build that is no release.
UNRELEASED = "0.0.0.dev0"

# The Linux program needs only the loader of glibc. Go 1.26 needs macOS 12.
PLATFORMS = {
    "linux/amd64": "manylinux_2_17_x86_64",
    "linux/arm64": "manylinux_2_17_aarch64",
    "darwin/amd64": "macosx_12_0_x86_64",
    "darwin/arm64": "macosx_12_0_arm64",
    "windows/amd64": "win_amd64",
}


def build_wheel(wheel_directory, config_settings=None, metadata_directory=None):
    if shutil.which("go") is None:
        sys.exit("Building shopgap from source needs Go 1.26 or later on the path. A wheel of a release needs none.")
    target = "/".join(subprocess.check_output(["go", "env", "GOHOSTOS", "GOHOSTARCH"], cwd=ROOT, text=True).split())
    return write_wheel(Path(wheel_directory), target, re.sub(r"[-.]", "_", sysconfig.get_platform()), release="")


def build_sdist(sdist_directory, config_settings=None):
    stem = f"shopgap-{UNRELEASED}"
    files = subprocess.check_output(["git", "ls-files", "-z"], cwd=ROOT, encoding="utf-8").split("\0")[:-1]
    with tarfile.open(Path(sdist_directory, f"{stem}.tar.gz"), "w:gz") as archive:
        for file in files:
            archive.add(ROOT / file, f"{stem}/{file}")
        text = metadata(UNRELEASED)
        entry = tarfile.TarInfo(f"{stem}/PKG-INFO")
        entry.size = len(text)
        archive.addfile(entry, io.BytesIO(text))
    return f"{stem}.tar.gz"


def python_version(release):
    """Python spells 1.0.0-rc.1 as 1.0.0rc1. Other labels can only follow a "+"."""
    number, _, label = release.partition("-")
    if re.fullmatch(r"rc\.?\d+", label):
        return number + label.replace(".", "")
    return f"{number}.dev0+{label.lower()}" if label else number or UNRELEASED


def metadata(version):
    return (
        "Metadata-Version: 2.1\n"
        "Name: shopgap\n"
        f"Version: {version}\n"
        "Summary: Checked schedules, proven bounds and gaps for flow shops, job shops and open shops\n"
        "Author: The shopgap authors\n"
        "License: MIT\n"
        "Requires-Python: >=3.10\n"
        "Description-Content-Type: text/markdown\n\n"
    ).encode() + (ROOT / "docs" / "python.md").read_bytes()


def compile_program(target, release):
    system, processor = target.split("/")
    link = "-s -w"
    if release:
        link += f" -X github.com/shopgap/shopgap/internal/data/version.released=v{release}"
    environment = os.environ | {"GOOS": system, "GOARCH": processor, "CGO_ENABLED": "0"}
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "program")
        command = ["go", "build", "-trimpath", "-ldflags", link, "-o", program, "./cmd/shopgap"]
        subprocess.run(command, cwd=ROOT, env=environment, check=True)
        return program.read_bytes()


def write_wheel(folder, target, platform, release):
    """Returns the name of the file."""
    system, version, tag = target.split("/")[0], python_version(release), f"py3-none-{platform}"
    package, info = ROOT / "python" / "shopgap", f"shopgap-{version}.dist-info"
    program = "shopgap/bin/shopgap" + (".exe" if system == "windows" else "")
    files = {
        f"shopgap/{file.name}": file.read_bytes() for file in [*sorted(package.glob("*.py")), package / "py.typed"]
    }
    files |= {
        program: compile_program(target, release),
        f"{info}/METADATA": metadata(version),
        f"{info}/WHEEL": f"Wheel-Version: 1.0\nGenerator: shopgap\nRoot-Is-Purelib: false\nTag: {tag}\n".encode(),
        f"{info}/entry_points.txt": b"[console_scripts]\nshopgap = shopgap.__main__:main\n",
        f"{info}/LICENSE": (ROOT / "LICENSE").read_bytes(),
        f"{info}/THIRD-PARTY-LICENSES": licences([system]),
    }
    record = [f"{name},sha256={digest(content)},{len(content)}\n" for name, content in files.items()]
    files[f"{info}/RECORD"] = "".join([*record, f"{info}/RECORD,,\n"]).encode()
    path = folder / f"shopgap-{version}-{tag}.whl"
    with zipfile.ZipFile(path, "w") as wheel:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = (0o100755 if name == program else 0o100644) << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return path.name


def digest(content):
    return base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()


def main(folder, release, *targets):
    for target in targets:
        if target not in PLATFORMS:
            sys.exit(f"There is no wheel for {target}, only for {' '.join(PLATFORMS)}.")
    for target in targets or PLATFORMS:
        print(write_wheel(Path(folder), target, PLATFORMS[target], release), flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
