name: OCPP transactions
source: Rebuilt from descriptions of OCPP 1.6's StartTransaction and StopTransaction.
kind: charging_log
# All of the protocol's own names are required: servers that rename them may also store kWh.
# The times are inferred, since the protocol calls both "timestamp".
columns:
  transactionId|transaction_id: session_id
  connectorId|connector_id: port
  idTag|id_tag: ignored
  meterStart|meter_start: start_register
  meterStop|meter_stop: stop_register
optional:
  charge*point*id|charge*box*id|charge*box*identity|charger*id|station*id: meter
settings: {unit: wh}
