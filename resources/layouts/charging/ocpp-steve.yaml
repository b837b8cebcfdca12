name: SteVe OCPP transactions
source: Rebuilt from descriptions, in the source of SteVe's CSV export.
kind: charging_log
columns:
  transaction_pk: session_id
  start_timestamp: start
  start_value: start_register
  stop_timestamp: end
  stop_value: stop_register
optional:
  charge_box_id: meter
  connector_id|evse_id|connector_pk: port
settings: {unit: wh, clock: utc}
