//! Recognizes a cell that only says that there is nothing to say. It must not be published as a
//! vendor, a place or a contact.

use std::collections::HashSet;
use std::sync::LazyLock;

use crate::search::folded_words;

/// In the form's six languages, without capitals or accents. Model-written.
const PHRASES: [&str; 6] = [
    "na, none, nil, null, no, not applicable, not available, not known, not specified, not stated, \
     not provided, not disclosed, not yet known, unknown, unspecified, undetermined, tba, tbc, tbd, \
     to be announced, to be confirmed, to be decided, to be determined, pending, no vendor, no contact, no data",
    "aucun, aucune, neant, non, so, nd, nc, sans objet, non applicable, non disponible, non precise, \
     non renseigne, non communique, inconnu, inconnue, a determiner, a confirmer, a preciser, a venir, ne s'applique pas",
    "ninguno, ninguna, nada, sd, no aplica, no aplicable, no procede, no disponible, no consta, no hay, \
     sin datos, sin informacion, desconocido, desconocida, por determinar, por definir, por confirmar, pendiente",
    "nenhum, nenhuma, nao, nao se aplica, nao aplicavel, nao disponivel, nao informado, nao ha, \
     indisponivel, desconhecido, desconhecida, a definir, a confirmar, a determinar, sem informacao",
    "geen, nee, nvt, nb, nnb, ntb, niet van toepassing, niet beschikbaar, niet bekend, nog niet bekend, \
     onbekend, nader te bepalen, nog te bepalen",
    "kein, keine, keiner, keins, nein, ka, nv, entfallt, keine angabe, keine angaben, nicht zutreffend, \
     nicht verfugbar, nicht bekannt, nicht vorhanden, unbekannt, offen, noch offen",
];
const LONGEST: usize = 80;

/// `N/A.`, `n.a.` and `NA` are one word.
fn letters(text: &str) -> String {
    text.chars().filter(|c| c.is_alphanumeric()).collect()
}

static KNOWN: LazyLock<HashSet<String>> =
    LazyLock::new(|| PHRASES.iter().flat_map(|all| all.split(',')).map(letters).collect());

pub fn is_placeholder(cell: &str) -> bool {
    let is_known = |text: &str| KNOWN.contains(&letters(&folded_words(text).concat()));
    let is_only_marks = !cell.is_empty() && !cell.contains(char::is_alphanumeric);
    // A bilingual sheet says it twice, as in "None / Aucun".
    is_only_marks || (cell.len() <= LONGEST && (is_known(cell) || cell.split(" / ").all(is_known)))
}

#[cfg(test)]
mod tests {
    use super::is_placeholder;

    #[test]
    fn words_for_none_are_told_from_names() {
        for cell in [
            "–",
            "N/A.",
            "(none)",
            "To be determined",
            "S. O.",
            "Néant",
            "Não se aplica",
            "n.v.t.",
            "k. A.",
            "entfällt",
            "Ne s’applique pas",
            "Not available / Non disponible",
        ] {
            assert!(is_placeholder(cell), "{cell}");
        }
        for cell in ["", "Nona Systems", "None Such Ltd", "NASA", "No. 5", "Acme / Unknown"] {
            assert!(!is_placeholder(cell), "{cell}");
        }
    }
}
