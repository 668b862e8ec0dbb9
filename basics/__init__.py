"""General tools that know nothing of soccer: errors, files, YAML documents and compiled kernels."""
