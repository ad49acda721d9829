id: staff_only
category_id: access
title:
  - locale: en
    value: Staff only
  - locale: fr
    value: Personnel uniquement
  - locale: es
    value: Solo el personal
description:
  - locale: en
    value: Only trained employees can look, and each look is logged.
  - locale: fr
    value: Seuls des agents formés y ont accès, et chaque accès est tracé.
  - locale: es
    value: Solo accede personal formado, y cada acceso queda registrado.
symbol_id: lock
