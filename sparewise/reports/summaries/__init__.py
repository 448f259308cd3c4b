"""Each result in sentences and tables. The terminal, the pages and Prefect set them out."""

import lazy_loader

# The summaries are listed in __init__.pyi and load on first use, to keep start-up short.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
