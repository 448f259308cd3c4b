SELECT coalesce(max(mission_id), 0) + 1 FROM out.missions;
