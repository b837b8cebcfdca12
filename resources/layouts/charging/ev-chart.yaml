name: EV-ChART Module 2 sessions
source: Checked against EV-ChART's own sample, evchart_module2_dummy.csv among the public samples.
kind: charging_log
columns:
  station_id: meter
  port_id: port
  session_id: session_id
  session_start: start
  session_end: end
  session_error: ignored
  energy_kwh: kwh
optional:
  # The session's highest power.
  power_kw: {role: kw, unit: kw}
settings: {unit: kwh}
