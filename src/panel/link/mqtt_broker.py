"""Where an MQTT broker is and how to log in to it, checked before anything is opened."""

import os
import re
from dataclasses import field
from pathlib import Path
from typing import TYPE_CHECKING

from panel.files.problems import InputError, quoted
from panel.files.text import read_bytes, read_text
from panel.frozen import frozen
from panel.words import msg

if TYPE_CHECKING:
    from ssl import SSLContext

PASSWORD_VARIABLE = "STILLERAPPARAT_MQTT_PASSWORD"

_PLAIN_PORT, _TLS_PORT = 1883, 8883
_LONGEST_LOGIN = 1000
_ADDRESS = re.compile(
    r"(?:(?P<plain>mqtt|tcp)://|(?P<tls>mqtts|ssl|tls)://)?"
    r"(?:(?P<name>[\w-]{1,63}(?:\.[\w-]{1,63})*\.?)|\[(?P<ipv6>[0-9a-f:.]+(?:%\w+)?)\])"
    r"(?::(?P<port>[0-9]{1,5}))?/?",
    re.IGNORECASE,
)


@frozen
class BrokerOptions:
    """What a command line or a settings file says about the broker. Any of it may be missing."""

    address: str | None = None
    name: str | None = None  # in the topics, in place of the station's
    user: str | None = None
    password_file: Path | None = None
    ca_file: Path | None = None


@frozen
class Broker:
    """A broker to connect to. With no `tls`, nothing is encrypted."""

    host: str
    port: int
    tls: "SSLContext | None" = None
    user: str | None = None
    password: str | None = field(default=None, repr=False)

    @property
    def address(self) -> str:
        """`HOST:PORT`, with brackets round an IPv6 host."""
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"


def parse_address(address: str) -> tuple[str, int | None, bool | None]:
    """The host, and the port and whether to use TLS where the address tells."""
    if "@" in address:  # not quoted back, since it may hold a password
        cause = msg("the broker's address cannot hold a user or a password. Give them separately.")
        raise InputError(cause)
    text = address.strip()
    found = _ADDRESS.fullmatch(f"[{text}]" if text.count(":") > 1 and "[" not in text else text)
    found = found or _ADDRESS.fullmatch(text)
    if not found or not 0 < int(found["port"] or 1) < 65536:
        cause = msg("{text} is not a broker's address, such as localhost or mqtts://hall:8883.")
        raise InputError(cause.about(text=quoted(address)))
    tls = True if found["tls"] else False if found["plain"] else None
    return found["name"] or found["ipv6"], int(found["port"]) if found["port"] else None, tls


def find_broker(options: BrokerOptions) -> Broker | None:
    """None if no broker is asked for. This reads the files that the options name."""
    if options.address is None:
        if options != BrokerOptions():
            raise InputError(msg("there are settings for MQTT, but no broker. Add --mqtt HOST."))
        return None
    host, port, tls = parse_address(options.address)
    # A certificate always means TLS, or a slip in the address would send the password in the clear.
    tls = bool(options.ca_file) or (port == _TLS_PORT if tls is None else tls)
    user, password = options.user or None, _password(options.password_file)
    if password and not user:
        raise InputError(msg("there is a password for MQTT, but no user. Add --mqtt-user NAME."))
    if not all(
        each.isprintable() and len(each) <= _LONGEST_LOGIN for each in (user or "", password)
    ):
        cause = msg("the user and the password for MQTT must each be one short line of text.")
        raise InputError(cause, options.password_file)
    context = _tls_context(options.ca_file) if tls else None
    return Broker(
        host, port or (_TLS_PORT if tls else _PLAIN_PORT), context, user, password or None
    )


def _password(file: Path | None) -> str:
    if file is None:
        return os.environ.get(PASSWORD_VARIABLE, "")
    if password := read_text(file, 1).strip():
        return password
    raise InputError(msg("the file holds no password."), file)


def _tls_context(ca_file: Path | None) -> "SSLContext":
    import ssl

    if ca_file is None:
        return ssl.create_default_context()
    data = read_bytes(ca_file, 1)
    try:
        if data.startswith(b"\x30\x82"):  # DER, as Windows exports it
            return ssl.create_default_context(cadata=data)
        lines = read_text(ca_file, 1).encode("ascii", "ignore").decode().splitlines()
        # With no text at all, the system's own certificates would be trusted instead.
        return ssl.create_default_context(cadata="\n".join(map(str.strip, lines)) + "\n")
    except (ssl.SSLError, InputError):
        raise InputError(msg("the file holds no certificate."), ca_file) from None
