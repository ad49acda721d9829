id: city_department
category_id: accountable
title:
  - locale: en
    value: City department
  - locale: fr
    value: Service municipal
  - locale: es
    value: Departamento municipal
description:
  - locale: en
    value: A part of local government, answerable to elected officials.
  - locale: fr
    value: Un service de la collectivité, qui rend compte aux élus.
  - locale: es
    value: Un área del gobierno local que responde ante los cargos electos.
symbol_id: columns
