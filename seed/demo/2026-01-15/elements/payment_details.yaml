id: payment_details
category_id: data
title:
  - locale: en
    value: Payment details
  - locale: fr
    value: Données de paiement
  - locale: es
    value: Datos de pago
description:
  - locale: en
    value: The card that was used, the amount and the time.
  - locale: fr
    value: La carte utilisée, le montant et l’heure.
  - locale: es
    value: La tarjeta usada, el importe y la hora.
symbol_id: card
