"""What a result becomes: summaries, pages, workbooks, CSV and Prefect artifacts."""
