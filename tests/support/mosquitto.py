"""A real Mosquitto on loopback, and another client of it."""

import getpass
import os
import shutil
import socket
import subprocess

import pytest
from paho.mqtt.client import Client
from paho.mqtt.enums import CallbackAPIVersion

from support.scripted_station import eventually

MOSQUITTO = shutil.which("mosquitto", path=f"{os.environ['PATH']}{os.pathsep}/usr/sbin")

needs_mosquitto = pytest.mark.skipif(
    not (MOSQUITTO and shutil.which("openssl")) and not os.environ.get("PANEL_REQUIRE_TOOLS"),
    reason="needs mosquitto and openssl; .ci/run installs them",
)


class Mosquitto:
    def __init__(self, folder):
        with socket.create_server(("127.0.0.1", 0)) as free:
            self.port = free.getsockname()[1]
        self.address = f"127.0.0.1:{self.port}"
        self.folder = folder
        self.process = None
        self._clients = []

    def start(self, *settings):
        lines = (f"user {getpass.getuser()}", f"listener {self.port} 127.0.0.1")
        file = self.folder / "mosquitto.conf"
        file.write_text("\n".join((*lines, *(settings or ["allow_anonymous true"]), "")))
        self.process = subprocess.Popen([MOSQUITTO, "-c", file], stderr=subprocess.DEVNULL)
        assert eventually(self._listens)
        return self

    def kill(self):
        if self.process:
            self.process.kill()
            self.process.wait()
        while self._clients:
            self._clients.pop().close()

    def passwords(self, user, password):
        (file := self.folder / "passwords").touch(0o600)
        subprocess.run(["mosquitto_passwd", "-b", file, user, password], check=True)
        return f"password_file {file}"

    def certificate(self, name="broker", host="IP:127.0.0.1"):
        """Its file, and the settings that make the broker use it."""
        file, key = self.folder / f"{name}.crt", self.folder / f"{name}.key"
        command = ["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes"]
        command += ["-subj", f"/CN={file.stem}", "-addext", f"subjectAltName={host}"]
        subprocess.run([*command, "-out", file, "-keyout", key], check=True, capture_output=True)
        return file, f"certfile {file}\nkeyfile {key}"

    def client(self, name, **login):
        self._clients.append(Builder(self.port, f"stillerapparat/{name}", **login))
        return self._clients[-1]

    def _listens(self):
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0


class Builder:
    """Sees all that is published under `root`, and gives orders."""

    def __init__(self, port, root, user=None, password=None, ca=None):
        self.root, self.seen, subscribed = root, {}, []
        client = self._client = Client(CallbackAPIVersion.VERSION2, reconnect_on_failure=False)
        client.username_pw_set(user, password)
        if ca:
            client.tls_set(ca)
        client.on_message = lambda _, __, message: self.seen.update(
            {message.topic.removeprefix(f"{root}/"): message.payload.decode(errors="replace")}
        )
        client.on_subscribe = lambda *_: subscribed.append(True)
        client.connect("127.0.0.1", port)
        client.subscribe(f"{root}/#")
        client.loop_start()
        assert eventually(lambda: subscribed)

    def __getitem__(self, names):
        return " ".join(self.seen.get(f"state/{name}", "?") for name in names.split())

    @property
    def status(self):
        return self.seen.get("status")

    def publish(self, topic, value, retain=False):
        """It has reached the broker when this returns."""
        self._client.publish(f"{self.root}/{topic}", value, 1, retain).wait_for_publish(30)

    def set(self, orders):
        words = orders.split()
        for name, value in zip(words[::2], words[1::2], strict=True):
            self.publish(f"set/{name}", value)

    def close(self):
        self._client.disconnect()
        self._client.loop_stop()
