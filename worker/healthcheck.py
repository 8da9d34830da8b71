"""`python -m worker.healthcheck` exits with 0 if a worker process on this host is alive."""

import socket
import sys

from schemas.settings import Settings
from store.errors import StoreUnavailable
from store.store import Store


def main() -> None:
    try:
        workers = Store(Settings()).parts.workers()
    except StoreUnavailable as error:
        sys.exit(str(error))
    if not any(holder.startswith(f"{socket.gethostname()}/") for holder in workers):
        sys.exit("No worker process on this host has reported lately.")


if __name__ == "__main__":
    main()
