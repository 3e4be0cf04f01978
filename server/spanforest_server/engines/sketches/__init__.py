"""Streams that store no edges: section 5 of Anderson, Blelloch and Tangwongsan, "Work-efficient
Batch-incremental Minimum Spanning Trees with Applications to the Sliding Window Model".

Each reduction is written once, over the insert-only forests of `parts`, whichever engine has them.
"""
