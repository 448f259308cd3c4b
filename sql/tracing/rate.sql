SELECT * FROM out.rates WHERE system = $system AND niin = $niin;
