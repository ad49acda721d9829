id: wayfinding
category_id: purpose
title:
  - locale: en
    value: Directions
  - locale: fr
    value: Itinéraires
  - locale: es
    value: Indicaciones
description:
  - locale: en
    value: Gives directions, including step-free routes for wheelchairs and prams.
  - locale: fr
    value: Indique le chemin, y compris les trajets sans marches pour fauteuils et poussettes.
  - locale: es
    value: Da indicaciones, con rutas sin escalones para sillas de ruedas y carritos.
symbol_id: pin
