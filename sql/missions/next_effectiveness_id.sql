SELECT coalesce(max(effectiveness_id), 0) + 1 FROM out.effectiveness;
