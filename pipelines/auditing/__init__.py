"""Scoring the stock aboard: what to add, what can come off, and what the usual rule would carry."""

from .audit import audit_stock
from .results import AuditLine, AuditResult
from .stored_audits import AUDITS, audit_and_store

__all__ = ["AUDITS", "AuditLine", "AuditResult", "audit_and_store", "audit_stock"]
