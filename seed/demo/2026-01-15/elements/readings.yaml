id: readings
category_id: data
title:
  - locale: en
    value: Environmental readings
  - locale: fr
    value: Mesures de l’environnement
  - locale: es
    value: Mediciones ambientales
description:
  - locale: en
    value: Temperature, humidity, noise or pollution at a given time.
  - locale: fr
    value: Température, humidité, bruit ou pollution à un instant donné.
  - locale: es
    value: Temperatura, humedad, ruido o contaminación en un momento dado.
symbol_id: thermometer
