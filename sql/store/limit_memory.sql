SET memory_limit = $memory;
