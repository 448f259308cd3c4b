"""Setting computed figures beside printed ones."""

from collections.abc import Sequence


def compared(
    name: str, published: str, found: Sequence[float], reason: str | None = None
) -> list[str]:
    """A row's name, both sets of figures and the verdict. A difference must have a reason.

    `published` has the figures as printed, between spaces, with a dash for one that is not known.
    """
    pairs = list(zip(published.split(), found, strict=True))
    places = max(3 if text == "-" else len(text.partition(".")[2]) for text, _ in pairs)
    agree = [
        abs(float(text) - value) <= 0.5001 * 10 ** -len(text.partition(".")[2])
        for text, value in pairs
        if text != "-"
    ]
    if all(agree):
        verdict = "Matched." if agree else "Not compared."
    elif reason is None:
        raise AssertionError(f"{name}: {found} differs from {published}, for no known reason")
    else:
        verdict = f"Differs. {reason}"
    computed = ", ".join(str(v) if isinstance(v, int) else f"{v:.{places + 1}f}" for v in found)
    return [name, ", ".join(published.split()), computed, verdict]
