UPDATE core.loads SET withdrawn_at = now() WHERE load_id = $load_id;
