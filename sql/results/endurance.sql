SELECT * FROM out.endurance WHERE endurance_id = $endurance_id;
