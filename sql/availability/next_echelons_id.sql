SELECT coalesce(max(echelons_id), 0) + 1 FROM out.echelons;
