"""Tariff files and OpenEI records in, `Tariff` values out."""
