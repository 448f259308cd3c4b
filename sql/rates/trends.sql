SELECT * FROM out.trends WHERE system = $system ORDER BY asset;
