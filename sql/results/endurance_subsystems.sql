SELECT * FROM out.endurance_subsystems WHERE endurance_id = $endurance_id ORDER BY block_id;
