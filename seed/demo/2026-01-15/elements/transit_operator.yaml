id: transit_operator
category_id: accountable
title:
  - locale: en
    value: Transit operator
  - locale: fr
    value: Exploitant de transport
  - locale: es
    value: Operador de transporte
description:
  - locale: en
    value: The body that runs buses, trams, trains or ferries.
  - locale: fr
    value: L’organisme qui exploite bus, tramways, trains ou navettes fluviales.
  - locale: es
    value: La entidad que gestiona autobuses, tranvías, trenes o ferris.
symbol_id: bus
