name: ChargePoint session details
source: Checked against the City of Palo Alto's log, chargepoint_palo_alto.csv among the public samples.
kind: charging_log
# The times and their zones are inferred, since their headings differ between reports.
columns:
  Station Name: meter
  Total Duration (hh:mm:ss): duration
  Charging Time (hh:mm:ss): charging_duration
  Energy (kWh): kwh
optional:
  Port Number|Port: port
  Plug In Event Id: session_id
settings: {unit: kwh}
