id: location_trail
category_id: data
title:
  - locale: en
    value: Location trail
  - locale: fr
    value: Historique de positions
  - locale: es
    value: Rastro de ubicaciones
description:
  - locale: en
    value: The places where one device or vehicle was seen, in order.
  - locale: fr
    value: La suite des lieux où un appareil ou un véhicule a été vu.
  - locale: es
    value: Los lugares donde se vio un dispositivo o vehículo, en orden.
symbol_id: pin
