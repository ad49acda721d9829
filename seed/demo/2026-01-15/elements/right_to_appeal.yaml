id: right_to_appeal
category_id: rights
title:
  - locale: en
    value: Appeal a decision
  - locale: fr
    value: Contester une décision
  - locale: es
    value: Recurrir una decisión
description:
  - locale: en
    value: You can ask a person to look again at an automatic decision.
  - locale: fr
    value: Vous pouvez demander qu’une personne réexamine une décision automatique.
  - locale: es
    value: Puede pedir que una persona revise una decisión automática.
symbol_id: scales
