"""Many house sizes: the engine, with its budgets, executors and progress."""
