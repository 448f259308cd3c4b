SELECT coalesce(max(availability_id), 0) + 1 FROM out.availability;
