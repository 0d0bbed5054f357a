"""The compiled engine and its sums. This loads NumPy and Numba, so import it on first use."""
