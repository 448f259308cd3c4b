"""The types that the public functions return."""

from typing import TypeAlias

from sparewise.pipelines import fitting, loading, planning

BacktestResult: TypeAlias = fitting.BacktestResult
EnduranceResult: TypeAlias = planning.EnduranceResult
FitResult: TypeAlias = fitting.FitResult
IngestResult: TypeAlias = loading.IngestResult
SparesResult: TypeAlias = planning.SparesResult
