"""`ocp-explorer serve`."""

import errno
import socket
from typing import Any

from ocpcore import InputError
from ocpcore.errors import quoted
from ocpcore.parameters import Number
from ocpdash.cli.options import Option, declared, switch, takes

PORT = Number("port", "Port", 8501, 1, 65535, "The port to listen on.", whole=True)


@takes(
    Option("address", "The address to listen on. By default 127.0.0.1, this computer only.", "ADDRESS"),
    declared(PORT),
    switch("no_browser", "Do not open a browser."),
    Option("base_path", "Serve under this path, behind a reverse proxy.", "PATH"),
)
def serve(**given: Any) -> None:
    """Start the dashboard. This is what happens when no command is given."""
    from ocpdash import server  # Streamlit is slow to import, and no other command needs it

    address, port = given["address"] or "127.0.0.1", PORT.parse(given["port"] or PORT.default)
    try:
        socket.create_server((address, port), family=socket.AF_INET6 if ":" in address else socket.AF_INET).close()
    except (OSError, UnicodeError) as error:
        cause = str(getattr(error, "strerror", error)).partition(" (while")[0]
        code = errno.errorcode.get(getattr(error, "errno", 0) or 0, "").removeprefix("WSA")  # as Windows names them
        option = "port" if code in ("EADDRINUSE", "EACCES") else "address"
        cause = "it is already in use" if code == "EADDRINUSE" else cause
        raise InputError(
            f"Cannot listen on {quoted(address)}, port {port}: {cause}. Give another.", option
        ) from None
    server.serve(address, port, not given["no_browser"], given["base_path"])
