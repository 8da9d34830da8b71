"""The store's areas, on one connection."""

from schemas.settings import Settings
from store.connection import Connection
from store.health import Health
from store.jobs import Jobs
from store.parts import Parts
from store.samples import Samples


class Store:
    def __init__(self, settings: Settings) -> None:
        if settings.redis_url is None:
            raise ValueError("DOMINANCE_REDIS_URL is not set")
        retention_ms = max(round(settings.retention_days * 86_400_000), 1)
        self.connection = Connection(settings.redis_url.get_secret_value())
        self.jobs = Jobs(self.connection, retention_ms, settings.max_queued_jobs)
        self.parts = Parts(self.connection, settings)
        self.samples = Samples(self.connection, retention_ms)
        self.health = Health(self.connection)
