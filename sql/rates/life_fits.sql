SELECT * FROM out.lives WHERE system = $system ORDER BY niin;
