"""Who may use the desk. Each marker's link starts with a secret of its own, and there are no cookies."""

import hmac
import secrets
from collections.abc import Collection, Iterable
from typing import NamedTuple
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from werkzeug.wrappers import Response

USER = "klausurwerk.user"  # in the WSGI environment


class DeskUser(NamedTuple):
    """Only the one who `leads` sees names and grades, and deals with pages, links and exports."""

    name: str
    leads: bool = False


class Links:
    """They last as long as the server runs. `address` is where the markers reach it, as http://host:port."""

    def __init__(self, address: str) -> None:
        self.address = address
        self.users: dict[str, DeskUser] = {}

    def add(self, user: DeskUser) -> str:
        """A new secret for the user, which replaces an earlier one."""
        self.withdraw(user.name)
        self.users[secret := secrets.token_hex(16)] = user
        return secret

    def withdraw(self, name: str) -> None:
        self.users = {secret: user for secret, user in self.users.items() if user.name != name or user.leads}

    def user_of(self, given: str) -> DeskUser | None:
        users = list(self.users.items())
        return next((user for secret, user in users if hmac.compare_digest(secret.encode(), given.encode())), None)


class Guard:
    """Lets a request through if it names one of our `hosts`, comes from no other site, and has a secret."""

    def __init__(self, application: WSGIApplication, links: Links, hosts: Collection[str]) -> None:
        self.application, self.links, self.hosts = application, links, hosts

    def __call__(self, environ: WSGIEnvironment, start_response: StartResponse) -> Iterable[bytes]:
        host = environ.get("HTTP_HOST", "").lower()
        secret, slash, path = environ.get("PATH_INFO", "").removeprefix("/").partition("/")
        user = self.links.user_of(secret)
        is_foreign = environ.get("HTTP_ORIGIN", f"http://{host}").lower() != f"http://{host}"
        if environ["REQUEST_METHOD"] != "GET":  # a link in a mail leads here from another site, but a form must not
            is_foreign |= environ.get("HTTP_SEC_FETCH_SITE", "same-origin") != "same-origin"
        if host not in self.hosts or is_foreign or user is None:
            words = "Kein Zugang. Öffnen Sie den Link, den Klausurwerk beim Start genannt hat.\n"
            return Response(words, 403, mimetype="text/plain")(environ, start_response)
        environ |= {"SCRIPT_NAME": f"/{secret}", "PATH_INFO": slash + path or "/", USER: user}
        return self.application(environ, start_response)
