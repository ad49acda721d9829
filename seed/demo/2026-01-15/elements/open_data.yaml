id: open_data
category_id: access
title:
  - locale: en
    value: Open data
  - locale: fr
    value: Données ouvertes
  - locale: es
    value: Datos abiertos
description:
  - locale: en
    value: Anyone can download the data and reuse it.
  - locale: fr
    value: Tout le monde peut télécharger et réutiliser les données.
  - locale: es
    value: Cualquiera puede descargar y reutilizar los datos.
symbol_id: globe
