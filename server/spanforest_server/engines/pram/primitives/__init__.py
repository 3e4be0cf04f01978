"""The routines that the papers take for granted. Each is legal on EREW unless it says otherwise.

A routine takes the machine and `me`, the numbers of a team of p processors. A *record* is a tuple
of registers; records compare field by field. Broadcast is `Machine.share`.
"""
