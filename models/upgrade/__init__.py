"""Developing the next block, or buying more of this one."""
