"""What users keep: estimate files, settings and crash recovery."""

ESTIMATE_SUFFIX = ".chargebill"
