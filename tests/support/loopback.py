"""Keeps the tests' own process from any address but loopback. Python tells an audit hook before it acts."""

import ipaddress

strays = []


def is_loopback(host):
    try:
        return host in ("localhost", None) or ipaddress.ip_address(host).is_loopback
    except ValueError:
        return False


def guard(event, arguments):
    """What it stops is also listed in `strays`, since the code under test may swallow the error."""
    if event in ("socket.getaddrinfo", "socket.gethostbyname", "socket.gethostbyaddr"):
        host = arguments[0]
    elif event in ("socket.connect", "socket.sendto", "socket.sendmsg") and isinstance(arguments[1], tuple):
        host = arguments[1][0]
    else:
        return
    if not is_loopback(host):
        strays.append(host)
        raise RuntimeError(f"a test aimed at {host}, which is not loopback")
