"""Names for what Sparewise keeps on a Prefect server."""

import hashlib
import re
from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Artifact:
    """Prefect shows the artifacts that share a key as versions of one."""

    key: str
    markdown: str


def key_for(label: str, identity: str) -> str:
    """Prefect allows only a to z, digits and dashes, so a hash keeps similar labels apart."""
    stem = re.sub(r"[^a-z0-9]+", "-", label.lower())[:60].strip("-")
    digest = hashlib.sha256(identity.encode(errors="replace")).hexdigest()
    return f"{stem}-{digest[:6]}".lstrip("-")
