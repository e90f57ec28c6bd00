"""Statistics, ranking, outliers and screening."""
