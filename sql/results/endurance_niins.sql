SELECT * FROM out.endurance_niins WHERE endurance_id = $endurance_id ORDER BY niin;
