"""Order a stretch of jobs anew by a beam search. It serves `auto`, and is not public.

Every operation is on float32 and in the same order as in C, and sums across jobs are of whole numbers.
"""
