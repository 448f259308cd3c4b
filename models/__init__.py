"""Mathematics on arrays and frozen dataclasses. No files, database or printing."""

import lazy_loader

# The exports are listed in __init__.pyi and load on first use, to keep start-up short.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
