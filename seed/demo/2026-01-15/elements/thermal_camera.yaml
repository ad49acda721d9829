id: thermal_camera
category_id: technology
title:
  - locale: en
    value: Thermal camera
  - locale: fr
    value: Caméra thermique
  - locale: es
    value: Cámara térmica
description:
  - locale: en
    value: Sees warm shapes, and not faces or clothing.
  - locale: fr
    value: Voit des silhouettes chaudes, sans visages ni vêtements.
  - locale: es
    value: Ve siluetas de calor, no rostros ni ropa.
symbol_id: thermometer
