//! Helpers for error messages: "did you mean" suggestions, short lists and excerpts of the user's
//! input.

const EXCERPT_CHARS: usize = 80;
const LISTED: usize = 30;

/// Someone's input, cut short and with control characters escaped, fit to quote in a message.
pub fn excerpt(text: &str) -> String {
    let mut short = String::new();
    for (count, c) in text.chars().enumerate() {
        match c {
            _ if count == EXCERPT_CHARS => return short + "…",
            _ if c.is_control() => short.extend(c.escape_default()),
            _ => short.push(c),
        }
    }
    short
}

/// `a, b, c`, ending in an ellipsis when there are many.
pub fn listing<T: AsRef<str>>(names: impl IntoIterator<Item = T>) -> String {
    let mut names = names.into_iter();
    let mut shown: Vec<_> = names.by_ref().take(LISTED).map(|n| excerpt(n.as_ref())).collect();
    shown.extend(names.next().map(|_| "…".to_owned()));
    if shown.is_empty() { "none".to_owned() } else { shown.join(", ") }
}

/// "Did you mean `x`? " for the candidates nearest to `wanted`, or nothing when none is near.
pub fn did_you_mean<'a>(wanted: &str, candidates: impl IntoIterator<Item = &'a str>) -> String {
    offer(&nearest(wanted, candidates))
}

pub fn offer(names: &[impl AsRef<str>]) -> String {
    let names: Vec<_> = names.iter().map(|name| format!("`{}`", name.as_ref())).collect();
    if names.is_empty() { String::new() } else { format!("Did you mean {}? ", names.join(" or ")) }
}

/// Up to three candidates that are spelt much like `wanted`, the likest first.
pub fn nearest<'a>(wanted: &str, candidates: impl IntoIterator<Item = &'a str>) -> Vec<String> {
    let wanted = excerpt(wanted).to_lowercase();
    let likeness = |candidate: &str| {
        let candidate = candidate.to_lowercase();
        let contained = wanted.len().min(candidate.len()) > 3
            && (candidate.contains(&wanted) || wanted.contains(&candidate));
        let likeness = strsim::normalized_damerau_levenshtein(&wanted, &candidate);
        if contained { 0.6 + likeness * 0.4 } else { likeness }
    };
    let mut near: Vec<_> =
        candidates.into_iter().map(|id| (likeness(id), id)).filter(|near| near.0 >= 0.55).collect();
    near.sort_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(b.1)));
    near.iter().take(3).map(|(_, id)| (*id).to_owned()).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_near_ids_are_suggested() {
        assert_eq!(did_you_mean("camrea", ["camera", "radar"]), "Did you mean `camera`? ");
        assert_eq!(did_you_mean("voice", ["camera", "radar"]), "");
    }
}
