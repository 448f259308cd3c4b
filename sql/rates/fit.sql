SELECT * FROM out.fits WHERE system = $system;
