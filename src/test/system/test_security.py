"""The example Mosquitto configuration, as it ships but for its paths and its port."""

import pytest
from harness import CLEARWAY, ROOT, Mosquitto, run, succeed

PASSWORDS = {user: f"secret-of-{user}" for user in ("r1", "r2", "operator", "tracker", "viewer", "homeassistant")}


def certify(folder, name, *extra):
    key = ("-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:prime256v1", "-nodes", "-keyout", f"{name}.key")
    succeed("openssl", "req", "-x509", *key, "-out", f"{name}.crt", "-subj", f"/CN={name}", *extra, cwd=folder)


@pytest.fixture
def secure(spawn, tmp_path):
    signed = ("-CA", "ca.crt", "-CAkey", "ca.key", "-addext", "basicConstraints=CA:FALSE")
    certify(tmp_path, "ca")
    certify(tmp_path, "stranger")
    certify(tmp_path, "broker", *signed, "-addext", "subjectAltName=IP:127.0.0.1")
    certify(tmp_path, "client", *signed)
    (tmp_path / "passwords").touch(0o600)
    for user, password in PASSWORDS.items():
        succeed("mosquitto_passwd", "-b", tmp_path / "passwords", user, password)
    (tmp_path / "acl").write_text((ROOT / "deploy/mosquitto/acl").read_text())
    settings = (ROOT / "deploy/mosquitto/clearway.conf").read_text().replace("/etc/mosquitto/clearway", str(tmp_path))
    broker = Mosquitto(spawn, tmp_path, settings.replace("# require_certificate", "require_certificate")).start()
    broker.url = f"ssl://127.0.0.1:{broker.port}"
    return broker


def operator(broker, folder, *words, ca="ca.crt", password=PASSWORDS["operator"], url=None, certificate=True):
    files = ["--ca", folder / ca] + ["--cert", folder / "client.crt", "--key", folder / "client.key"] * certificate
    login = ["--broker", url or broker.url, "--username", "operator", *files]
    return run(CLEARWAY, *words, *login, env={"CLEARWAY_MQTT_PASSWORD": password})


def test_a_robot_drives_over_tls_and_cannot_be_impersonated(secure, daemon, tmp_path):
    tls = {"ca": "ca.crt", "cert": "client.crt", "key": "client.key"}
    (tmp_path / "password").write_text(PASSWORDS["r1"] + "\r\n")
    first = daemon(secure.url, "r1", [1, 2, 0], mqtt={"username": "r1", "password_file": "password", "tls": tls})
    second = daemon(
        secure.url, "r2", [1, 1, 0], {"CLEARWAY_MQTT_PASSWORD": "wrong-guess"}, mqtt={"username": "r2", "tls": tls}
    )
    first.says("takes goals")
    second.says("not authorised")
    assert operator(secure, tmp_path, "goto", "r1", 1.5, 2).returncode == 0

    on_the_robot = ["--config", tmp_path / "robot-0.yaml", "--broker", secure.url]
    assert "r1: estop" in succeed(CLEARWAY, "stop", *on_the_robot)
    assert "r1: idle" in succeed(CLEARWAY, "reset", *on_the_robot)

    assert "such as --username operator" in run(CLEARWAY, "clear", "r2", *on_the_robot).stderr

    borrowed = tmp_path / "borrowed.yaml"
    borrowed.write_text((tmp_path / "robot-0.yaml").read_text().replace("id: r1", "id: r3"))
    assert "want 'r3' as the user name" in run(CLEARWAY, "doctor", borrowed, "--virtual", "--broker", secure.url).stdout

    def may(user, topic):
        files = ["--cafile", "ca.crt", "--cert", "client.crt", "--key", "client.key"]
        login = ["-h", "127.0.0.1", "-p", secure.port, "-u", user, "-P", PASSWORDS[user], *files]
        done = run("mosquitto_pub", *login, "-V", "5", "-q", "1", "-t", f"clearway/home/{topic}", "-n", cwd=tmp_path)
        assert done.stderr == "" or "Not authorized" in done.stderr
        return done.stderr == ""

    assert may("r2", "r2/state") and may("tracker", "r1/pose") and may("homeassistant", "r1/cmd/estop")
    for topic in ["r1/trajectory", "r1/status", "r1/pose", "r1/cmd/goal", "all/cmd/reset", "obstacles/wall"]:
        assert not may("r2", topic), topic
    for user in ["tracker", "viewer", "homeassistant"]:
        assert not may(user, f"{user}/trajectory") and not may(user, "r1/cmd/reset"), user
        assert may(user, "r1/cmd/goal") == (user == "homeassistant"), user
    assert "secret" not in first.output() and "wrong-guess" not in second.output()


def test_each_wrong_credential_is_named(secure, tmp_path):
    assert "not authorised" in operator(secure, tmp_path, "status", password="wrong").stderr
    assert "TLS failed" in operator(secure, tmp_path, "status", ca="stranger.crt").stderr
    assert "TLS failed" in operator(secure, tmp_path, "status", url=f"ssl://localhost:{secure.port}").stderr
    assert "no robot has been seen" in operator(secure, tmp_path, "status").stderr
    assert "ssl://127.0.0.1" in operator(secure, tmp_path, "status", certificate=False).stderr
    assert "write ssl://" in run(CLEARWAY, "status", "--broker", f"127.0.0.1:{secure.port}").stderr
