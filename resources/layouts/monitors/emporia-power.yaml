name: Emporia Vue power export
source: Rebuilt from descriptions.
kind: intervals
# The site is the sum of the mains. The other columns are circuits within it.
columns:
  Time Bucket (*): start
  "*Mains_A (kWatts)": kw
optional:
  "*Mains_B (kWatts)|*Mains_C (kWatts)": kw
settings: {unit: kw}
