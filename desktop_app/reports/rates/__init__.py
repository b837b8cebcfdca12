"""A rate in words and pictures, what an edit does to the bills, and a real bill checked."""
