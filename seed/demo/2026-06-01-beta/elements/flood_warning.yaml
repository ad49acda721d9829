id: flood_warning
category_id: purpose
title:
  - locale: en
    value: Flood warning
  - locale: fr
    value: Alerte aux inondations
  - locale: es
    value: Aviso de inundaciones
description:
  - locale: en
    value: Watches rivers and drains so that roads can be closed before the water arrives.
  - locale: fr
    value: Surveille rivières et égouts pour fermer les routes avant la montée des eaux.
  - locale: es
    value: Vigila ríos y desagües para cerrar calles antes de que llegue el agua.
symbol_id: drop
