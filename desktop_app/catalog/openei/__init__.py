"""Records of the OpenEI Utility Rate Database as tariffs. docs/openei.md explains each field."""
