name: OCPI charge detail records
source: Rebuilt from descriptions of OCPI 2.1.1 and 2.2.
kind: charging_log
columns:
  start_date_time: start
  end_date_time|stop_date_time: end
  total_energy: kwh
  # These mark the file as OCPI, whose times are UTC even without a "Z".
  auth_method: ignored
  last_updated: ignored
optional:
  id: session_id
  total_time: {role: duration, duration_unit: hours}
  # JSON's nested names are joined by a space; other tools use a dot or an underscore.
  cdr_location?evse_uid|location?id: meter
  cdr_location?connector_id: port
settings: {unit: kwh, clock: utc}
