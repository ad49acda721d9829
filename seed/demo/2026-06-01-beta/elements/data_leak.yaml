id: data_leak
category_id: risks
title:
  - locale: en
    value: Data leak
  - locale: fr
    value: Fuite de données
  - locale: es
    value: Filtración de datos
description:
  - locale: en
    value: Stored data may be stolen or sent to the wrong place.
  - locale: fr
    value: Les données conservées peuvent être volées ou mal adressées.
  - locale: es
    value: Los datos guardados pueden ser robados o enviados por error.
symbol_id: warning
