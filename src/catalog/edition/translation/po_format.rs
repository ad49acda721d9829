//! Translations as gettext PO: the key is the `msgctxt`. polib is not used, as it drops obsolete
//! entries, gives no lines, and panics on a damaged file.

use super::entry::TranslationEntry;
use crate::formats::Problem;
use crate::model::excerpt;

const ESCAPES: [(char, char); 9] = [
    ('n', '\n'),
    ('r', '\r'),
    ('t', '\t'),
    ('"', '"'),
    ('\\', '\\'),
    ('a', '\x07'),
    ('b', '\x08'),
    ('f', '\x0c'),
    ('v', '\x0b'),
];

/// The entry with no source, which describes the file.
pub fn new_header(release: &str, locale: &str) -> TranslationEntry {
    let translation = format!(
        "Project-Id-Version: {release}\nPO-Revision-Date: \nLast-Translator: \nLanguage-Team: \n\
         Language: {}\nMIME-Version: 1.0\nContent-Type: text/plain; charset=UTF-8\n\
         Content-Transfer-Encoding: 8bit\n",
        locale.replace('-', "_")
    );
    TranslationEntry { translation, ..TranslationEntry::default() }
}

/// The charset in the header, unless it is UTF-8, ASCII or a template's placeholder.
pub fn declared_charset(bytes: &[u8]) -> Option<String> {
    let text = String::from_utf8_lossy(bytes);
    let field = text.lines().find(|line| line.contains("Content-Type:"))?;
    let charset = field.split_once("charset=")?.1.split(['\\', '"', ';']).next()?.trim();
    let says_nothing = ["", "CHARSET", "UTF-8", "UTF8", "ASCII", "US-ASCII"];
    (!says_nothing.iter().any(|it| charset.eq_ignore_ascii_case(it))).then(|| excerpt(charset))
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Part {
    Comments,
    Key,
    Source,
    Translation,
}

/// The header, if there is one, and the other entries.
pub fn read(text: &str) -> Result<(Option<TranslationEntry>, Vec<TranslationEntry>), Problem> {
    let (mut entries, mut entry, mut part) =
        (Vec::new(), TranslationEntry::default(), Part::Comments);
    let text = text.replace("\r\n", "\n");
    for (number, whole_line) in (1..).zip(text.split(['\n', '\r'])) {
        let fault = |message: &str| {
            Problem::new(message, "Mend it; `msgfmt --check` tells more.").on_line(number)
        };
        let obsolete =
            whole_line.trim_start().strip_prefix("#~").filter(|rest| !rest.starts_with('|'));
        let line = obsolete.unwrap_or(whole_line).trim();
        let (keyword, quoted) = line.split_at(line.find('"').unwrap_or(line.len()));
        let next = match keyword.trim() {
            _ if line.is_empty() => continue,
            _ if line.starts_with('#') => Part::Comments,
            "" if part != Part::Comments => part,
            "msgctxt" if part == Part::Comments || part == Part::Translation => Part::Key,
            "msgid" if part != Part::Source => Part::Source,
            "msgstr" if part == Part::Source => Part::Translation,
            "msgid_plural" => return Err(fault("These texts have no plural forms.")),
            _ => return Err(fault("This is not a line that a PO file can have here.")),
        };
        if part == Part::Translation && next < part {
            entries.push(std::mem::take(&mut entry));
        } else if next < part {
            return Err(fault("The entry above has no msgstr."));
        }
        (part, entry.is_obsolete) = (next, entry.is_obsolete || obsolete.is_some());
        let field = match part {
            Part::Comments => {
                add_comment(&mut entry, whole_line.trim_start());
                continue;
            }
            Part::Key => &mut entry.key,
            Part::Source => &mut entry.source,
            Part::Translation => &mut entry.translation,
        };
        *field += &unquote(quoted)
            .ok_or_else(|| fault("The quotes or the backslashes here are not right."))?;
        if keyword.trim() == "msgstr" {
            entry.line = number;
        }
    }
    match part {
        Part::Translation => entries.push(entry),
        Part::Comments => {}
        _ => {
            return Err(Problem::new(
                "The last entry has no msgstr.",
                "The file seems cut short: copy it again.",
            ));
        }
    }
    entries.iter_mut().for_each(|entry| entry.note = entry.note.trim_end_matches('\n').into());
    let header = entries.iter().position(|entry| entry.key.is_empty() && entry.source.is_empty());
    Ok((header.map(|at| entries.remove(at)), entries))
}

fn add_comment(entry: &mut TranslationEntry, line: &str) {
    if let Some(flags) = line.strip_prefix("#,") {
        let (fuzzy, others): (Vec<_>, Vec<_>) =
            flags.split(',').map(str::trim).partition(|it| *it == "fuzzy");
        entry.is_fuzzy |= !fuzzy.is_empty();
        entry.extras.extend((!others.is_empty()).then(|| format!("#, {}", others.join(", "))));
    } else if ["#.", "#:", "#|", "#~|"].iter().any(|start| line.starts_with(start)) {
        entry.extras.push(line.replacen("#~|", "#|", 1));
    } else {
        entry.note.extend([line.strip_prefix("# ").unwrap_or(&line[1..]), "\n"]);
    }
}

fn unquote(quoted: &str) -> Option<String> {
    let mut rest = quoted.strip_prefix('"')?.strip_suffix('"')?;
    let mut bytes = Vec::new();
    while let Some(at) = rest.find(['\\', '"']) {
        bytes.extend(&rest.as_bytes()[..at]);
        let escape = rest[at..].strip_prefix('\\')?;
        let (radix, digits, most) =
            escape.strip_prefix('x').map_or((8, escape, 3), |hex| (16, hex, 2));
        let count = digits.chars().take(most).take_while(|c| c.is_digit(radix)).count();
        if count > 0 {
            bytes.push(u8::from_str_radix(&digits[..count], radix).ok()?);
            rest = &digits[count..];
        } else {
            let (_, meant) = ESCAPES.iter().find(|(letter, _)| escape.starts_with(*letter))?;
            bytes.push(*meant as u8);
            rest = &escape[1..];
        }
    }
    bytes.extend(rest.as_bytes());
    String::from_utf8(bytes).ok()
}

pub fn write(header: &TranslationEntry, entries: &[TranslationEntry]) -> Vec<u8> {
    // Whatever the file was in before, it is now in UTF-8.
    let others = header.translation.lines().filter(|line| !line.starts_with("Content-Type:"));
    let lines = others.chain(["Content-Type: text/plain; charset=UTF-8", ""]);
    let header =
        TranslationEntry { translation: lines.collect::<Vec<_>>().join("\n"), ..header.clone() };
    [&header].into_iter().chain(entries).map(written).collect::<Vec<_>>().join("\n").into()
}

fn written(entry: &TranslationEntry) -> String {
    let mut text = String::new();
    for line in entry.note.replace('\r', "\n").lines() {
        text.extend([if line.is_empty() { "#" } else { "# " }, line, "\n"]);
    }
    // gettext reads only the last line of flags, and wants it just before the previous source.
    let extras = |start: &'static str| {
        entry.extras.iter().filter_map(move |it| Some(it.strip_prefix(start)?.trim()))
    };
    for start in ["#.", "#:"] {
        extras(start).for_each(|comment| text.extend([start, " ", comment, "\n"]));
    }
    let flags: Vec<_> = entry.is_fuzzy.then_some("fuzzy").into_iter().chain(extras("#,")).collect();
    if !flags.is_empty() {
        text.extend(["#, ", &flags.join(", "), "\n"]);
    }
    let (prefix, previous) = if entry.is_obsolete { ("#~ ", "#~| ") } else { ("", "#| ") };
    extras("#|").for_each(|line| text.extend([previous, line, "\n"]));
    for (keyword, value) in
        [("msgctxt", &entry.key), ("msgid", &entry.source), ("msgstr", &entry.translation)]
    {
        match value.split_inclusive('\n').collect::<Vec<_>>()[..] {
            [] if keyword == "msgctxt" => {}
            [] | [_] => text.extend([prefix, keyword, " ", &quote(value), "\n"]),
            ref lines => {
                text.extend([prefix, keyword, " \"\"\n"]);
                lines.iter().for_each(|line| text.extend([prefix, &quote(line), "\n"]));
            }
        }
    }
    text
}

/// Marks an entry as Poedit and Weblate expect, so that they show what changed in its source.
pub fn mark_outdated(entry: &mut TranslationEntry, old_source: &str) {
    entry.is_fuzzy = true;
    if !entry.extras.iter().any(|comment| comment.starts_with("#|")) {
        entry.extras.push(format!("#| msgid {}", quote(old_source)));
    }
}

fn quote(text: &str) -> String {
    let mut quoted = String::from('"');
    for c in text.chars() {
        match ESCAPES.iter().find(|(_, meant)| *meant == c) {
            Some((letter, _)) => quoted.extend(['\\', *letter]),
            None if c.is_ascii_control() => quoted.push_str(&format!("\\{:03o}", c as u8)),
            None => quoted.push(c),
        }
    }
    quoted + "\""
}
