# The words that the device release needs and its files lack. Model-written.
# They are part of its content: a change here replaces the stored release at the next import.

title:
  en: Name of the organization
  es: Nombre de la organización
  fr: Nom de l’organisation
  km: ឈ្មោះអង្គភាព
  pt: Nome da organização
  tl: Pangalan ng organisasyon
description:
  en: About the organization
  es: Acerca de la organización
  fr: À propos de l’organisation
  km: អំពីអង្គភាព
  pt: Sobre a organização
  tl: Tungkol sa organisasyon
additional_description:
  en: More details
  es: Más detalles
  fr: Précisions
  km: ព័ត៌មានលម្អិតបន្ថែម
  pt: Mais detalhes
  tl: Karagdagang detalye
duration:
  en: How long the data is kept
  es: Tiempo de conservación de los datos
  fr: Durée de conservation des données
  km: រយៈពេលរក្សាទុកទិន្នន័យ
  pt: Tempo de conservação dos dados
  tl: Gaano katagal itinatago ang data
identifiability:
  en: Identification of people
  es: Identificación de las personas
  fr: Identification des personnes
  km: ការកំណត់អត្តសញ្ញាណបុគ្គល
  pt: Identificação das pessoas
  tl: Pagkilala sa mga tao
identifiability_means:
  en: Whether the data can show who a person is.
  es: Si los datos pueden revelar quién es una persona.
  fr: Indique si les données peuvent révéler qui est une personne.
  km: ថាតើទិន្នន័យអាចបង្ហាញថាបុគ្គលម្នាក់ជានរណាឬទេ។
  pt: Se os dados podem revelar quem é uma pessoa.
  tl: Kung maipapakita ng data kung sino ang isang tao.
identifiable:
  en: Identifiable
  es: Identificable
  fr: Identifiable
  km: អាចកំណត់អត្តសញ្ញាណបាន
  pt: Identificável
  tl: Makikilala ang tao
identifiable_means:
  en: People can be identified from the data that is collected.
  es: Los datos recopilados permiten identificar a las personas.
  fr: Les données recueillies permettent d’identifier les personnes.
  km: ទិន្នន័យដែលប្រមូលបាន អាចប្រើដើម្បីកំណត់អត្តសញ្ញាណបុគ្គលបាន។
  pt: Os dados coletados permitem identificar as pessoas.
  tl: Makikilala ang mga tao mula sa nakolektang data.
de_identified:
  en: De-identified
  es: Desidentificado
  fr: Dépersonnalisé
  km: បានដកអត្តសញ្ញាណចេញ
  pt: Desidentificado
  tl: Inalisan ng pagkakakilanlan
de_identified_means:
  en: What could identify a person is removed before the data is used or stored.
  es: Lo que podría identificar a una persona se elimina antes de usar o guardar los datos.
  fr: Ce qui pourrait identifier une personne est retiré avant que les données soient utilisées ou conservées.
  km: ព័ត៌មានដែលអាចកំណត់អត្តសញ្ញាណបុគ្គល ត្រូវបានដកចេញ មុនពេលទិន្នន័យត្រូវបានប្រើ ឬរក្សាទុក។
  pt: O que poderia identificar uma pessoa é removido antes de os dados serem usados ou armazenados.
  tl: Inaalis ang anumang makapagpapakilala sa tao bago gamitin o itago ang data.
