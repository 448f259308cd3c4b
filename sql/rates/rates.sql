SELECT * FROM out.rates WHERE system = $system ORDER BY niin;
