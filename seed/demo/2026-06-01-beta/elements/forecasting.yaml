id: forecasting
category_id: processing
title:
  - locale: en
    value: Forecasting
  - locale: fr
    value: Prévision
  - locale: es
    value: Previsión
description:
  - locale: en
    value: Uses past patterns to estimate what will happen next.
  - locale: fr
    value: S’appuie sur le passé pour estimer ce qui va se produire.
  - locale: es
    value: Usa patrones del pasado para estimar lo que ocurrirá.
symbol_id: chart
