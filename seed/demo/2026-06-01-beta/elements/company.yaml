id: company
category_id: accountable
title:
  - locale: en
    value: Company
  - locale: fr
    value: Entreprise
  - locale: es
    value: Empresa
description:
  - locale: en
    value: A business that owns the place or works under contract there.
  - locale: fr
    value: Une société qui possède le lieu ou y travaille sous contrat.
  - locale: es
    value: Un negocio que posee el lugar o trabaja en él por contrato.
symbol_id: building
