id: on_device
category_id: processing
title:
  - locale: en
    value: Processed on the device
  - locale: fr
    value: Traitement sur l’appareil
  - locale: es
    value: Procesado en el dispositivo
description:
  - locale: en
    value: Raw data never leaves the sensor, and only results are sent.
  - locale: fr
    value: Les données brutes restent dans le capteur, seuls les résultats sont transmis.
  - locale: es
    value: Los datos en bruto no salen del sensor y solo se envían los resultados.
symbol_id: chip
