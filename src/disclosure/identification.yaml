# The elements that speak against telling a resident that she cannot be identified.
# Model-labelled, from the definitions in `dtpr`, `ai`, `device` and the sample.
# An id between two `*` matches every id that contains it, which covers editions and later releases.

# About identifiable people by their own definition. Only a context value on the placement itself,
# such as `de_identified`, says otherwise.
identifying:
  - "*biometric*"
  - "*face_recognition*"
  - "*facial_recognition*"
  - "*fingerprint*"
  - "*plate_reader*"
  - "*plate_recognition*"
  - personal
  - input_sensitive_personal
  - output_sensitive_personal
  # Both are defined as a decision about a person.
  - input_decision
  - output_decision
  # The sample's.
  - device_address
  - location_trail
  - payment_details

# They take pictures or sound, so something must be said about their data.
recording:
  - "*camera*"
  - "*cctv*"
  - "*microphone*"
  - drone
  - image
  - image_infrared
  - unmanned_aircraft_system
