"""Working on people part by part: on threads or a Dask cluster, in memory or from disk."""
