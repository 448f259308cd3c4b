SELECT coalesce(max(endurance_id), 0) + 1 FROM out.endurance;
