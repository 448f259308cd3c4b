"""`python -m sparewise`, for where the scripts folder is not on the path."""

from .cli.application import main

main()
