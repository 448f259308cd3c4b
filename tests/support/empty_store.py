"""Running the migrations is half of a small load, so tests copy a store that has had them."""

import shutil

from sparewise import pipelines


def make(path):
    with pipelines.store.edit_store(path, create=True):
        return path


def start_new_stores_from(empty_store, monkeypatch):
    access = pipelines.store.access
    in_newest_format = access._in_newest_format

    def already_migrated(copy, found):
        if not found:
            shutil.copyfile(empty_store, copy)
        return in_newest_format(copy, found or access.newest_format())

    monkeypatch.setattr(access, "_in_newest_format", already_migrated)
