name: PowerFlex sessions report
source: Checked against the headings and rows of a file in elmunoz42/sbcc-ev-charging-stations.
kind: charging_log
columns:
  10-digit session UID|10-digit UID: session_id
  Session start: start
  Session end: end
  Session duration (minutes): {role: duration, duration_unit: minutes}
  Charging duration (minutes): {role: charging_duration, duration_unit: minutes}
  kWh delivered: kwh
optional:
  MAX kW: {role: kw, unit: kw}
  # A station's name, such as "2A", is repeated at other sites.
  "Station Name|Parking Space|Space #|Site": meter
  EVSEID (PFID): port
settings: {unit: kwh}
