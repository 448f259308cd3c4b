DELETE FROM out.fits WHERE system = $system;
DELETE FROM out.rates WHERE system = $system;
DELETE FROM out.periods WHERE system = $system;
DELETE FROM out.findings WHERE system = $system;
