"""Retrains the shipped neural ranker. Users and the tests need none of it."""

import os

# PyTorch compiles a kernel for each shape of batch, and by default forgets them too soon.
os.environ.setdefault("ONEDNN_PRIMITIVE_CACHE_CAPACITY", "20000")
os.environ.setdefault("LRU_CACHE_CAPACITY", "20000")
