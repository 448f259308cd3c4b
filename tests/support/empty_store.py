"""Running the migrations is half of a small load, so tests copy a store that has had them."""

import shutil

from sparewise import pipelines


def make(path):
    with pipelines.store.edit_store(path, create=True):
        return path


def start_new_stores_from(empty_store, monkeypatch):
    access = pipelines.store.access
    writable, migrate = access._writable, access.migrate

    def filled(copy):
        if not copy.exists():
            shutil.copyfile(empty_store, copy)
        return writable(copy)

    monkeypatch.setattr(access, "_writable", filled)
    monkeypatch.setattr(access, "migrate", lambda database, at: at and migrate(database, at))
