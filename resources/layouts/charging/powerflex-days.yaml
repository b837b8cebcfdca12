name: PowerFlex daily report
source: Checked against the headings and rows of a file in elmunoz42/sbcc-ev-charging-stations.
kind: intervals
columns:
  Day: start
  Started Sessions: ignored
  Completed Sessions: ignored
  Energy delivered (kWh): kwh
settings: {unit: kwh, cumulative: "no"}
