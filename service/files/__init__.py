"""The one reader of claims files, for uploads and for the command line."""

from service.files.reader import read_claims
from service.files.types import Claims, FileError, FileTooLargeError, Reading

__all__ = ["Claims", "FileError", "FileTooLargeError", "Reading", "read_claims"]
