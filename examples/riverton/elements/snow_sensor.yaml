id: snow_sensor
category_id: technology
symbol_id: snow
title:
  - locale: en
    value: Snow sensor
description:
  - locale: en
    value: Measures how deep the snow lies, so that ploughs go where they are needed.
