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
    value: Anyone can download the data and reuse it, free of charge.
  - locale: fr
    value: Tout le monde peut télécharger et réutiliser les données, gratuitement.
  - locale: es
    value: Cualquiera puede descargar y reutilizar los datos, sin coste.
symbol_id: globe
