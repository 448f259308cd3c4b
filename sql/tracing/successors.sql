-- One row for each superseded number.
SELECT system, niin, current_niin FROM core.successors;
