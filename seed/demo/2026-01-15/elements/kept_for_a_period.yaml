id: kept_for_a_period
category_id: retention
title:
  - locale: en
    value: Kept for a set time
  - locale: fr
    value: Conservation limitée
  - locale: es
    value: Conservación limitada
description:
  - locale: en
    value: Data is stored for {{duration}} and then erased.
  - locale: fr
    value: Les données sont conservées pendant {{duration}}, puis effacées.
  - locale: es
    value: Los datos se guardan durante {{duration}} y luego se borran.
symbol_id: clock
