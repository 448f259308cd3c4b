-- Adds findings that were worked out in Python.
-- Changes: described_findings

INSERT INTO described_findings BY NAME FROM described;
