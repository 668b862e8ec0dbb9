"""What several kinds of work share: Dask workers, result stores, tables."""
