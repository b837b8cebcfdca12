name: Emporia Vue energy export
source: Checked against the headings and rows of a file in KeithKrenek/home-energy-analysis.
# The site is the sum of the mains. The other columns are circuits within it.
columns:
  Time Bucket (*): start
  "*Mains_A (kWhs)": kwh
optional:
  "*Mains_B (kWhs)|*Mains_C (kWhs)": kwh
settings: {unit: kwh, cumulative: "no"}
