id: fare_payment
category_id: purpose
title:
  - locale: en
    value: Fare payment
  - locale: fr
    value: Paiement du trajet
  - locale: es
    value: Pago del billete
description:
  - locale: en
    value: Charges the right price for a journey when a rider taps in and out.
  - locale: fr
    value: Facture le juste prix d’un trajet quand le voyageur valide à l’entrée et à la sortie.
  - locale: es
    value: Cobra el precio correcto del viaje al validar en la entrada y la salida.
symbol_id: card
