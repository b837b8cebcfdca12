"""The site model, rate comparison, outlook and what-ifs, built on the core."""
