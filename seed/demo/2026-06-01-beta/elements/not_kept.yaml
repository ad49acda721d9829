id: not_kept
category_id: retention
title:
  - locale: en
    value: Not kept
  - locale: fr
    value: Aucune conservation
  - locale: es
    value: No se conserva
description:
  - locale: en
    value: Data is used at once and then thrown away.
  - locale: fr
    value: Les données sont utilisées aussitôt, puis effacées.
  - locale: es
    value: Los datos se usan al momento y se descartan.
symbol_id: stop
