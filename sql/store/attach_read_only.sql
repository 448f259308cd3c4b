ATTACH $path AS store (READ_ONLY);
USE store;
SET TimeZone = 'UTC';
