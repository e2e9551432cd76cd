"""The packages, away from the checkout."""

import json
import os
import platform
import re
import shutil
import tempfile
from pathlib import Path

import pytest
from harness import ROOT, robot, run, succeed, write_yaml

pytestmark = pytest.mark.skipif(platform.machine() != "x86_64", reason="it installs the amd64 package")
AS_NOBODY = ["setpriv", "--reuid=65534", "--regid=65534", "--clear-groups", "env", "-i", "PATH=/usr/bin:/bin"]


@pytest.fixture(scope="module")
def packages():
    arm64, amd64, tarball = (ROOT / line for line in succeed(ROOT / "deploy/build-packages").split())
    return {"arm64": arm64, "amd64": amd64, "tarball": tarball}


@pytest.fixture
def public():
    """A folder that any user can write, with a short scenario in it."""
    folder = Path(tempfile.mkdtemp())
    folder.chmod(0o777)
    write_yaml(folder / "short.yaml", [robot("rover", [1, 1, 0], goal=[2, 1.5])])
    yield folder
    shutil.rmtree(folder)


def arm64_java(folder):
    """Debian's arm64 JRE, unpacked with a package list of its own so that this machine's stays as it is."""
    for part in ("lists/partial", "cache"):
        (folder / part).mkdir(parents=True)
    apt = ["apt-get", "-o", f"Dir::State::Lists={folder}/lists", "-o", f"Dir::Cache={folder}/cache"]
    apt += ["-o", "APT::Architecture=arm64", "-o", "APT::Architectures=arm64", "-o", "Dir::State::status=/dev/null"]
    succeed(*apt, "update")
    jre = succeed("apt-cache", *apt[1:], "depends", "default-jre-headless").split("Depends: openjdk")[1].split()[0]
    succeed(*apt, "download", f"openjdk{jre}", "libc6", "libstdc++6", "libgcc-s1", "zlib1g", cwd=folder)
    for package in folder.glob("*.deb"):
        succeed("dpkg-deb", "-x", package, folder / "root")
    for link in (folder / "root").rglob("*"):
        if link.is_symlink() and link.readlink().is_absolute():
            target = folder / "root" / link.readlink().relative_to("/")
            link.unlink()
            link.symlink_to(target)
    return ["qemu-aarch64-static", "-L", folder / "root", next(folder.glob("root/usr/lib/jvm/*/bin/java"))]


def test_the_arm64_package_drives_the_maze_under_emulation(packages, tmp_path):
    succeed("dpkg-deb", "-x", packages["arm64"], tmp_path / "package")
    home = tmp_path / "package/usr/lib/clearway"
    maze = tmp_path / "package/usr/share/doc/clearway/examples/maze.yaml"
    options = [
        "-XX:+UseSerialGC",
        f"-Dorg.bytedeco.javacpp.cachedir={tmp_path}/native",
        "-cp",
        f"{home}/clearway.jar:{home}/lib/*",
    ]
    succeed(
        *arm64_java(tmp_path / "jre"),
        *options,
        "io.clearway.app.cli.Main",
        "sim",
        maze,
        "--report",
        tmp_path / "r.json",
    )
    result = json.loads((tmp_path / "r.json").read_text())["robots"][0]
    assert result["outcome"] == "arrived" and result["time"] < 24 and result["min_clearance"] >= 0.002
    assert [path.parent.name for path in tmp_path.glob("native/**/libjniOsqpLibrary.so")] == ["linux-arm64"]


@pytest.mark.needs_root
def test_the_amd64_package_installs_upgrades_and_runs_unprivileged(packages, public):
    assert not Path("/etc/clearway").exists(), "this machine has a Clearway of its own"
    # It stands in for ssh, and runs the remote commands here.
    (public / "ssh").write_text(
        '#!/bin/sh\nwhile [ "${1#-}" != "$1" ]; do [ "$1" = -o ] && shift; shift; done\n'
        '[ "$1" = here ] || exit 255\nshift\nexec sh -c "$*"\n'
    )
    (public / "ssh").chmod(0o755)
    through_stand_in = {"PATH": f"{public}:{os.environ['PATH']}"}
    try:
        succeed(ROOT / "deploy/install", "here", env=through_stand_in)
        succeed("/usr/bin/clearway", "init", "/etc/clearway/robot.yaml", "--id", "mine")
        Path("/etc/clearway/robot.calibration.yaml").write_text("format: 1\ntrack: 0.123\n")
        upgrade = run(ROOT / "deploy/install", "away", "here", env=through_stand_in)
        assert (
            upgrade.returncode == 1
            and "here: Clearway" in upgrade.stdout
            and "Not installed on: away" in upgrade.stderr
        )
        again = run("dpkg", "--install", packages["amd64"])
        assert (again.returncode, again.stderr) == (0, "")
        assert "mine: 0.200" in (
            checked := succeed("runuser", "-u", "clearway", "--", "/usr/bin/clearway", "check", cwd="/")
        )
        assert "track 0.123" in checked

        verdict = run("systemd-analyze", "verify", "--man=no", "/lib/systemd/system/clearway.service")
        assert (verdict.returncode, verdict.stdout + verdict.stderr) == (0, "")
        assert "rover: arrived" in succeed(*AS_NOBODY, "clearway", "demo", "short.yaml", "--port", 0, cwd=public)
    finally:
        run("dpkg", "--purge", "clearway")
        run("userdel", "clearway")
        shutil.rmtree("/etc/clearway", ignore_errors=True)


def test_the_package_has_its_manual_completion_and_licences(packages, tmp_path):
    succeed("dpkg-deb", "-x", packages["amd64"], tmp_path)
    share = tmp_path / "usr/share"
    assert "clearway calibrate" in succeed("man", "-l", share / "man/man1/clearway.1.gz")
    complete = "COMP_WORDS=(clearway cal) COMP_CWORD=1 COMP_LINE='clearway cal'; _complete_clearway; echo $COMPREPLY"
    assert (
        succeed("bash", "-c", f'source "$0"; {complete}', share / "bash-completion/completions/clearway")
        == "calibrate\n"
    )
    assert {file.name for file in (share / "doc/clearway/licenses").iterdir()} == {"OSQP", "QDLDL", "AMD"}


def test_the_package_names_its_libc_and_has_pi4j_unpacked(packages, tmp_path):
    needed = re.search(r"libc6 \(>= 2\.(\d+)\)", succeed("dpkg-deb", "--field", packages["arm64"], "Depends"))
    assert 17 <= int(needed[1]) <= 36
    succeed("dpkg-deb", "-x", packages["arm64"], tmp_path)
    home = tmp_path / "usr/lib/clearway"
    assert {file.name for file in home.glob("native/*")} == {"libgpiod.so", "libpi4j-gpiod.so", "libpi4j-linuxfs.so"}
    shown = run(home / "bin/clearway", "--version", env={"CLEARWAY_JAVA_OPTS": "-XshowSettings:properties"})
    assert f"pi4j.library.path = {home}/native" in shown.stderr


def test_a_library_that_needs_a_newer_glibc_than_bookworms_is_refused(tmp_path):
    (tmp_path / "versions").write_text("GLIBC_2.38 { global: recent; };")
    shared = ["cc", "-shared", "-fPIC", "-x", "c", "-", "-L.", "-o"]
    succeed(*shared, "libnew.so", "-Wl,--version-script=versions", input="void recent() {}", cwd=tmp_path)
    succeed(*shared, "user.so", "-lnew", input="void recent(); void use() { recent(); }", cwd=tmp_path)
    refused = run(ROOT / "deploy/native-needs", tmp_path / "user.so")
    assert refused.returncode == 1 and "GLIBC 2.38" in refused.stderr


@pytest.mark.parametrize(("state", "restarts"), [("active", True), ("activating", True), ("inactive", False)])
def test_an_upgrade_remembers_a_service_that_runs_or_is_starting(tmp_path, state, restarts):
    (tmp_path / "systemd/system").mkdir(parents=True)
    (tmp_path / "systemctl").write_text(f'#!/bin/sh\n[ "$1" != is-active ] || echo {state}\n')
    (tmp_path / "systemctl").chmod(0o755)
    script = (ROOT / "deploy/debian/prerm").read_text().replace("/run/", f"{tmp_path}/")
    succeed("sh", "-c", script, "prerm", "upgrade", env={"PATH": f"{tmp_path}:{os.environ['PATH']}"})
    assert (tmp_path / "clearway-was-running").exists() == restarts


def test_the_tarball_runs_where_it_is_unpacked(packages, public):
    succeed("tar", "-xzf", packages["tarball"], cwd=public)
    assert "rover: arrived" in succeed(next(public.glob("clearway-*/bin/clearway")), "sim", public / "short.yaml")


def test_a_clone_builds_itself_and_runs_the_demo(public):
    clone = public / "a clone"
    succeed("git", "clone", "--quiet", ROOT.as_uri(), clone)
    succeed(clone / "clearway", "--version")
    user = AS_NOBODY if os.geteuid() == 0 else []
    assert "rover: arrived" in succeed(*user, clone / "clearway", "demo", "short.yaml", "--port", 0, cwd=public)
