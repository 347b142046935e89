"""Wheels, the solvers that find them, the dated plans made from them, and the job around it all."""
