"""The results of the public functions: frozen dataclasses that mirror the JSON of the service."""
