id: device_address
category_id: data
title:
  - locale: en
    value: Device address
  - locale: fr
    value: Adresse d’appareil
  - locale: es
    value: Dirección del dispositivo
description:
  - locale: en
    value: A number that tells one phone or watch from another.
  - locale: fr
    value: Un numéro qui distingue un téléphone ou une montre des autres.
  - locale: es
    value: Un número que distingue un móvil o un reloj de los demás.
symbol_id: waves
