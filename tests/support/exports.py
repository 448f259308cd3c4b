"""Made-up files with the headers and habits of SAP's and Maximo's exports."""

import csv
from datetime import date

import openpyxl

# Material, its text, movement type, posting date, quantity, amount, document, order
MB51 = {
    "en": "Material|Material Description|Movement Type|Posting Date|Qty in Un. of Entry|"
    "Amount in LC|Material Document|Order",
    "de": "Material|Materialkurztext|Bewegungsart|Buchungsdatum|Menge|Betrag Hauswähr|"
    "Materialbeleg|Auftrag",
    "es": "Material|Texto breve de material|Clase de movimiento|Fe.contabilización|Cantidad|"
    "Impte.mon.local|Documento material|Orden",
    "pt": "Material|Texto breve material|Tipo de movimento|Data de lançamento|Qtd.  UM registro|"
    "Montante em MI|Doc.material|Ordem",
    "fr": "Article|Désignation article|Code mouvement|Date comptable|Quantité|Montant DI|"
    "Document article|Ordre",
    "technical": "MATNR|MAKTX|BWART|BUDAT|MENGE|DMBTR|MBLNR|AUFNR",
}
MB52 = {
    "en": "Material|Material Description|Plant|Base Unit of Measure|Unrestricted|"
    "Value Unrestricted",
    "de": "Material|Materialkurztext|Werk|Basismengeneinheit|Frei verwendbar|Wert frei verwend.",
    "es": "Material|Texto breve de material|Centro|Unidad medida base|Libre utilización|"
    "Valor libre util.",
    "pt": "Material|Texto breve material|Centro|UM básica|Utilização livre|Val.utiliz.livre",
    "fr": "Article|Désignation article|Division|Unité de qté base|A utilisation libre|"
    "Val. utilis. libre",
    "technical": "MARD-MATNR|MAKTX|WERKS|MEINS|LABST|WLABS",
}
SEAL, OIL = "380-9615", "02-15777-01"
# Twelve seals are issued and one is given back. The site's own Z61 takes two more, and 2.5 litres
# of oil count as 3.
USED = {SEAL: 13, OIL: 3}
PRICES = {SEAL: 12.5, OIL: 4.0}


def movements(signed=True):
    lines = [(SEAL, 261, date(2023, month, 14), -1) for month in range(1, 13)]
    lines += [(SEAL, 262, date(2023, 12, 20), 1), (SEAL, "Z61", date(2023, 6, 20), -2)]
    lines += [(SEAL, 101, date(2023, 2, 1), 40), (SEAL, 551, date(2023, 3, 1), -7)]
    lines += [(SEAL, 311, date(2023, 4, 1), n) for n in (-5, 5)]
    lines += [(OIL, 201, date(2023, 5, 25), -2.5), (OIL, 701, date(2023, 8, 1), 9)]
    for number, (part, kind, day, count) in enumerate(lines):
        count = count if signed else abs(count)
        order = 4000 + day.month if kind in (261, 262) else None
        name = "Seal" if part == SEAL else "Oil"
        yield [part, name, kind, day, count, count * PRICES[part], 49_000 + number, order]


def stock_rows():
    return [
        [SEAL, "Seal", "P1", "UN", 2, 25],
        [OIL, "Oil", "P1", "L", 1.5, 6],
        ["900-1", "Rag", "P1", "UN", 0, 0],
    ]


def write(path, headers, rows, *, continental=False):
    """As a workbook, or as text: with semicolons, decimal commas and 5- if `continental`."""
    path.parent.mkdir(exist_ok=True)
    lines = [headers.split("|"), *rows]
    if path.suffix.lower() == ".xlsx":
        book = openpyxl.Workbook()
        for line in lines:
            book.active.append(line)
        book.save(path)
        return
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, delimiter=";" if continental else ",")
        writer.writerows([map(_continental, line) for line in lines] if continental else lines)


def _continental(cell):
    if isinstance(cell, date):
        return f"{cell:%d.%m.%Y}"
    if isinstance(cell, float) or (isinstance(cell, int) and cell < 100):
        return f"{abs(cell):.3f}".replace(".", ",") + "-" * (cell < 0)
    return cell
