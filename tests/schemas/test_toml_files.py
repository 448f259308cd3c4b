import pytest

from sparewise.schemas import InputError, read_toml


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_every_encoding_that_notepad_offers(tmp_path, encoding):
    path = tmp_path / "sparewise.toml"
    path.write_bytes('name = "Gr\u00f6\u00dfe"\r\n'.encode(encoding))
    assert read_toml(path) == {"name": "Gr\u00f6\u00dfe"}


def test_another_code_page_is_refused_unless_it_is_only_in_comments(tmp_path):
    path, pump = tmp_path / "sparewise.toml", "\u043d\u0430\u0441\u043e\u0441"
    path.write_bytes(f"days = 5  # {pump}".encode("cp1251"))
    assert read_toml(path) == {"days": 5}
    path.write_bytes(f'name = "{pump}"'.encode("cp1251"))
    with pytest.raises(InputError, match="Save it as UTF-8"):
        read_toml(path)


def test_a_stray_byte_does_not_garble_utf8_text(tmp_path):
    path = tmp_path / "sparewise.toml"
    path.write_bytes('name = "Caf\u00e9"  # '.encode() + b"\xa7")
    with pytest.raises(InputError, match="Save it as UTF-8"):
        read_toml(path)


@pytest.mark.parametrize(
    ("line", "name"),
    [
        ("days =\u00a090", "NO-BREAK SPACE"),
        ("days = \u221290", "MINUS SIGN"),
        ("system = \u201cA\u201d", "LEFT DOUBLE QUOTATION MARK"),
    ],
)
def test_a_pasted_character_is_named(tmp_path, line, name):
    (tmp_path / "a.toml").write_text(f"[plan]\n{line}\n", encoding="utf-8")
    with pytest.raises(InputError, match=f"line 2.*{name}"):
        read_toml(tmp_path / "a.toml")
