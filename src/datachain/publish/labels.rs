//! The few words of a rendered disclosure that do not come from the release. Model-written.

use crate::model::closest_locale;

pub struct Labels {
    pub locale: &'static str,
    pub disclosure: &'static str,
    pub overview: &'static str,
    pub not_stated: &'static str,
    pub sources: &'static str,
    pub published: &'static str,
    pub updated: &'static str,
    pub vocabulary: &'static str,
    pub ai_drafted: &'static str,
    pub suggested: &'static str,
}

const ALL: [Labels; 5] = [
    Labels {
        locale: "en",
        disclosure: "Public disclosure",
        overview: "At a glance",
        not_stated: "Not stated",
        sources: "Sources",
        published: "Published",
        updated: "Updated",
        vocabulary: "DTPR vocabulary",
        ai_drafted: "This disclosure was drafted by an AI system.",
        suggested: "Proposed, not in the vocabulary",
    },
    Labels {
        locale: "fr",
        disclosure: "Information du public",
        overview: "En bref",
        not_stated: "Non précisé",
        sources: "Sources",
        published: "Publication",
        updated: "Mise à jour",
        vocabulary: "Vocabulaire DTPR",
        ai_drafted: "Cette fiche a été rédigée par un système d’IA.",
        suggested: "Proposé, hors vocabulaire",
    },
    Labels {
        locale: "es",
        disclosure: "Información pública",
        overview: "De un vistazo",
        not_stated: "No se indica",
        sources: "Fuentes",
        published: "Publicación",
        updated: "Actualización",
        vocabulary: "Vocabulario DTPR",
        ai_drafted: "Esta ficha fue redactada por un sistema de IA.",
        suggested: "Propuesto, fuera del vocabulario",
    },
    Labels {
        locale: "pt",
        disclosure: "Informação pública",
        overview: "Em resumo",
        not_stated: "Não indicado",
        sources: "Fontes",
        published: "Publicação",
        updated: "Atualização",
        vocabulary: "Vocabulário DTPR",
        ai_drafted: "Esta ficha foi redigida por um sistema de IA.",
        suggested: "Proposto, fora do vocabulário",
    },
    Labels {
        locale: "de",
        disclosure: "Öffentliche Information",
        overview: "Auf einen Blick",
        not_stated: "Nicht angegeben",
        sources: "Quellen",
        published: "Veröffentlicht",
        updated: "Aktualisiert",
        vocabulary: "DTPR-Vokabular",
        ai_drafted: "Diese Information wurde von einem KI-System entworfen.",
        suggested: "Vorgeschlagen, nicht im Vokabular",
    },
];

impl Labels {
    pub fn of(locale: &str) -> &'static Self {
        &ALL[closest_locale(locale, ALL.iter().map(|labels| labels.locale)).unwrap_or(0)]
    }
}
