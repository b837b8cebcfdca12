name: Energy Profiler Online
source: Rebuilt from descriptions, in public code that reads Boston school meters' files.
kind: intervals
# A row for each day and channel. The columns for the times of day are inferred.
columns:
  Account: meter
  Date: ignored
  Channel: channel
  Units: unit
  "1:00|01:00|1:00:00|01:00:00": ignored
