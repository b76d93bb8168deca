"""The command `serve`."""

import getpass
import logging
import socket
import threading
import webbrowser
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import click
import psutil
from waitress.server import create_server

from klausurwerk.composer.folder import ExamFolder
from klausurwerk.errors import InputError, KlausurwerkError
from klausurwerk.web.access import DeskUser, Links
from klausurwerk.web.application import composer_application, desk_application
from klausurwerk.web.files import MAX_UPLOAD

_USUAL_PORT = 8765
_LOOPBACK, _ALL_ADDRESSES = "127.0.0.1", "0.0.0.0"
_THREADS = 8
NETWORK_WARNING = (
    "the desk is open to the local network, without encryption. Whoever gets hold of a link, or reads along, can see "
    "scripts and change marks. Use it only in a network that you trust, and give each marker their own link"
)


def _listening(address: str, port: int | None) -> socket.socket:
    if port is None:
        with suppress(OSError):
            return socket.create_server((address, _USUAL_PORT))
    try:
        return socket.create_server((address, port or 0))
    except OSError as error:
        raise KlausurwerkError(f"port {port} cannot be used: {error.strerror}; choose another, or --port 0") from error


def own_names(*, network: bool) -> list[str]:
    """The names of this computer that a request may use. The first is the one for the markers' links."""
    local = [_LOOPBACK, "localhost"]
    if not network:
        return local
    cards = psutil.net_if_addrs().values()
    addresses = [each.address for card in cards for each in card if each.family == socket.AF_INET]
    return [*(each for each in addresses if not each.startswith("127.")), socket.gethostname().lower(), *local]


def _login() -> str:
    with suppress(KeyError, OSError):
        return getpass.getuser()
    return "Leitung"


def serve_pages(
    path: Path, *, port: int | None, no_browser: bool, name: str | None, markers: Sequence[str], network: bool
) -> None:
    """Serve until Ctrl-C. The first line on standard output is the lead's address."""
    composed = None if (path / "key.json").is_file() else ExamFolder(path)
    lead = DeskUser(name or _login(), leads=True)
    if lead.name in markers or len(set(markers)) < len(markers):
        raise InputError("each --marker needs a name of their own, which is not yours")
    with _listening(_ALL_ADDRESSES if network else _LOOPBACK, port) as listener:
        port = listener.getsockname()[1]
        hosts = [f"{each}:{port}" for each in own_names(network=network)]
        links = Links(f"http://{hosts[0]}")
        application = composer_application(composed, links, hosts) if composed else desk_application(path, links, hosts)
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        server = create_server(application, sockets=[listener], threads=_THREADS, max_request_body_size=MAX_UPLOAD)
        click.echo(address := f"http://{_LOOPBACK}:{port}/{links.add(lead)}/")
        for marker in markers:
            click.echo(f"{marker}: {links.address}/{links.add(DeskUser(marker))}/")
        if network:
            click.echo(f"warning: {NETWORK_WARNING}", err=True)
        opened = f"composer is open on {composed.exam}. Each change" if composed else "desk is open. Each decision"
        click.echo(f"The {opened} is stored at once; end it with Ctrl-C.", err=True)
        if not no_browser:
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        server.run()
