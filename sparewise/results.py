"""The types that the public functions return."""

from typing import TypeAlias

from sparewise.pipelines import fitting, loading, planning, tracing

BacktestResult: TypeAlias = fitting.BacktestResult
DiffResult: TypeAlias = tracing.DiffResult
EnduranceResult: TypeAlias = planning.EnduranceResult
ExplainResult: TypeAlias = tracing.ExplainResult
FitResult: TypeAlias = fitting.FitResult
ForgetResult: TypeAlias = loading.ForgetResult
IngestResult: TypeAlias = loading.IngestResult
LoadsResult: TypeAlias = loading.LoadsResult
SparesResult: TypeAlias = planning.SparesResult
