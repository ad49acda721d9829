# What can take the place of an element that a later vocabulary lacks. `upgrade`, `diff` and the
# hints of `validate` all read this file. docs/successors.md explains it.
#
#   from, to   The types that the elements leave and go to. Editions of those types count too.
#   basis      `stewards` or `model`: who chose. Only a single choice of the stewards is ever
#              applied without the author naming it.
#   new        The successors, the likeliest first. An empty list says that there is none.
#   context    What the old element said about personal data, as a context value of the new type.

# The pairs are those of Helpful Places, the stewards of DTPR, and are under CC BY 4.0. Where they
# give no `context`, it is taken from the colour of the old element's icon.
- from: [device]
  to: dtpr
  basis: stewards
  elements:
    air_quality: {new: [environmental_sensor]}
    assistance_station: {new: [screen_or_sign, chatbot_voice_reply]}
    augmented_reality: {new: [screen_or_sign]}
    biometrics: {new: [biometric_scanner]}
    cellular: {new: [network_connection]}
    chatbot: {new: [chatbot_voice_reply, user_input]}
    contactless_payments: {new: [automatic_transaction], context: identifiable}
    de_identified_image: {new: [camera], context: de_identified}
    de_identified_video: {new: [camera], context: de_identified}
    de_identified_voice: {new: [microphone], context: de_identified}
    electric_vehicle_charger: {new: [gate_barrier_machine]}
    facial_characterization: {new: [camera], context: de_identified}
    gps: {new: [positioning_location]}
    hands_free: {new: [user_input]}
    identifiable_image: {new: [camera], context: identifiable}
    identifiable_rfid: {new: [wireless_signal_sensing], context: identifiable}
    identifiable_video: {new: [camera], context: identifiable}
    image: {new: [camera]}
    image_infrared: {new: [camera]}
    inclinometer: {new: [environmental_sensor]}
    induction_loop: {new: [vehicle_detection]}
    intercom: {new: [spoken_announcement, microphone], context: identifiable}
    li_dar: {new: [vehicle_detection, presence_motion_sensor]}
    location_beacon: {new: [positioning_location]}
    motion_detector: {new: [presence_motion_sensor]}
    nfc: {new: [wireless_signal_sensing]}
    non_identifiable_video: {new: [camera]}
    passive_infrared_sensor: {new: [presence_motion_sensor]}
    person_detection: {new: [camera], context: de_identified}
    personal_device: {new: [user_input, mobile_notification]}
    piezoelectric_sensor: {new: [vehicle_detection]}
    radar: {new: [vehicle_detection]}
    rfid: {new: [wireless_signal_sensing]}
    soil_moisture_sensor: {new: [environmental_sensor]}
    sound_level_meter: {new: [environmental_sensor]}
    system_screen: {new: [screen_or_sign]}
    thermometer: {new: [environmental_sensor]}
    ultrasonic_level_sensor: {new: [environmental_sensor]}
    unmanned_aircraft_system: {new: [camera]}
    video_camera: {new: [camera]}
    video_camera_infrared: {new: [camera]}
    voice: {new: [microphone], context: identifiable}
    weather_station: {new: [environmental_sensor]}
    wireless_access_point: {new: [network_connection]}
    wireless_charging_roadway: {new: [gate_barrier_machine]}

# Model-written from the definitions, as is all that follows. The stewards have not reviewed it.
- from: [device]
  to: dtpr
  basis: model
  elements:
    # Technology
    dtpr_api: {new: []}
    identifiable_nfc: {new: [wireless_signal_sensing], context: identifiable}
    identifiable_wifi_sensor: {new: [wireless_signal_sensing, positioning_location], context: identifiable}
    water_quality: {new: [environmental_sensor, laboratory_instrument]}
    weighing_scale: {new: [presence_motion_sensor, vehicle_detection]}
    # Processing
    aggregated: {new: [privacy_transformation, output_operational_data]}
    ai_system: {new: [classification_prediction, computer_vision, language_models, rule_based_logic]}
    bitmap_manipulation: {new: [image_generation, privacy_transformation]}
    de_identified: {new: [privacy_transformation]}
    differential_privacy: {new: [privacy_transformation]}
    k_anonymity: {new: [privacy_transformation]}
    # Safeguards and reviews have no element in `dtpr`. Their words can go under a risk's mitigation.
    code_signing: {new: []}
    cryptonets: {new: []}
    encrypted: {new: []}
    encrypted_at_rest: {new: []}
    federated_learning: {new: []}
    hardware_audits: {new: []}
    homomorphic_encryption: {new: []}
    immutable_query_ledger: {new: []}
    raw_data: {new: []}
    rdua_approved: {new: []}
    regulated: {new: []}
    reviewed_internally: {new: []}
    secure_multi_party_computing: {new: []}
    transport_layer_security: {new: []}
    trusted_execution_environment: {new: []}
    zero_knowledge_proofs: {new: []}

# The first release of `ai` shares these with `device`.
- from: [device, ai]
  to: dtpr
  basis: model
  elements:
    # Data. `dtpr` asks what the data is about, and no longer what form it has.
    binary: {new: []}
    boolean: {new: []}
    tabular: {new: []}
    personal: {new: [input_about_behaviour, input_biometric, input_sensitive_personal, input_media, input_about_a_place], context: identifiable}
    pixel_based_image: {new: [input_media, input_biometric]}
    spatial: {new: [input_about_a_place, output_about_a_place]}
    values_time: {new: [input_about_a_measurement, output_about_a_measurement]}
    # Purposes
    agency_interaction: {new: []}
    connectivity: {new: []}
    switch: {new: []}

# `ai` had modes of working, where `dtpr` has actions.
- from: [ai]
  to: dtpr
  basis: model
  elements:
    agentic_mode: {new: [acts]}
    analytical_mode: {new: [decides, predicts, recommends, identifies]}
    generative_mode: {new: [creates, answers]}
    perceptive_mode: {new: [senses, identifies]}
    physical_mode: {new: [moves]}
    semantic_mode: {new: [understands, answers]}
    # Only in the releases of April 2026
    input_about_a_body: {new: [input_biometric, input_sensitive_personal]}
    input_about_a_person: {new: [input_about_behaviour, input_sensitive_personal, input_biometric]}
    output_about_a_body: {new: [output_biometric, output_sensitive_personal]}
    output_about_a_person: {new: [output_about_behaviour, output_sensitive_personal, output_decision]}
    accept_deny: {new: [decides]}
    matching: {new: [record_linkage, recommends, identifies]}
    personalization: {new: [recommends, recommendation_ranking]}
    priority_ranking: {new: [recommends, recommendation_ranking]}
    resource_allocation: {new: [decides, optimization]}
    llm: {new: [language_models]}
    privacy-preserving: {new: [privacy_transformation]}
    recommendation-systems: {new: [recommendation_ranking]}
    sentiment-analysis: {new: [affect_emotion_analysis]}
    text-to-speech: {new: [speech_audio]}
    time-series-forecasting: {new: [classification_prediction, statistical_modeling]}
    compromise_of_privacy: {new: [privacy_loss, security_breach]}
    function_creep: {new: [privacy_loss, civil_liberties_harm]}
    opaque_decision_making: {new: [autonomy_loss, civil_liberties_harm]}
    overreliance_automation_bias: {new: [autonomy_loss]}
    unequal_performance: {new: [civil_liberties_harm, societal_cultural_harm]}
    system_drift: {new: []}
