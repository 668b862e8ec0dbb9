"""CMA-ES (Hansen) on the numbers in motion files, with episodes spread over workers."""
