//! Articles, prepositions and particles that a script writes onto a word.

use icu_properties::CodePointMapData;
use icu_properties::props::Script;

/// Each list is between spaces, and spelt as the analyzer folds it.
pub struct Attachments {
    script: Script,
    before: &'static str,
    after: &'static str,
    /// In characters. What is left of a word must be this long.
    shortest_word: usize,
}

const BY_SCRIPT: [Attachments; 10] = [
    Attachments {
        script: Script::Arabic,
        before: "ال وال بال فال كال لل ولل فلل وبال وكال و ب ل ك ف وب ول",
        after: "ه ها هم هن هما ك كم نا ي هاي ات",
        shortest_word: 2,
    },
    Attachments {
        script: Script::Hebrew,
        before: "ה ו ב כ ל מ ש וה וב וכ ול ומ וש מה שה שב של שמ כש ומה ושה ושב כשה",
        after: "ימ ות",
        shortest_word: 2,
    },
    Attachments {
        script: Script::Syriac, before: "ܒ ܕ ܘ ܠ ܘܒ ܘܕ ܘܠ", after: "", shortest_word: 3
    },
    Attachments {
        script: Script::Hangul,
        before: "",
        after: "은 는 이 가 을 를 의 에 에서 에게 께 한테 로 으로 와 과 도 만 부터 까지 보다 처럼 나 이나 랑 이랑 \
                에는 에도 에서는 에서의 로는 으로는 로서 으로서 로부터 으로부터 와의 과의 란 이란 \
                들 들은 들이 들을 들의 들에게 입니다 하다 하는 합니다 된 되는",
        shortest_word: 1,
    },
    Attachments {
        script: Script::Ethiopic,
        before: "የ በ ለ ከ ስለ እንደ ወደ ብ ን",
        after: "ን ው ውን ም ና ዎች ዎችን ዋ",
        shortest_word: 2,
    },
    // The articles of Bulgarian and Macedonian.
    Attachments {
        script: Script::Cyrillic,
        before: "",
        after: "ът ят от та то те",
        shortest_word: 4,
    },
    Attachments {
        script: Script::Devanagari,
        before: "",
        after: "ला ने चा ची चे च्या त मध्ये साठी वर को का की मा ले लाई बाट संग हरू हरूको",
        shortest_word: 3,
    },
    Attachments {
        script: Script::Bengali,
        before: "",
        after: "টি টা টির গুলো গুলি র ের কে তে ে দের",
        shortest_word: 3,
    },
    Attachments {
        script: Script::Gujarati,
        before: "",
        after: "ના ની નું નો ને માં થી ઓ",
        shortest_word: 3,
    },
    Attachments {
        script: Script::Georgian,
        before: "",
        after: "ში ზე თან დან ს ის ით მა ც",
        shortest_word: 3,
    },
];

impl Attachments {
    pub fn of(word: &str) -> Option<&'static Self> {
        let first = word.chars().next().filter(|c| !c.is_ascii())?;
        let script = CodePointMapData::<Script>::new().get(first);
        BY_SCRIPT.iter().find(|attachments| attachments.script == script)
    }

    /// Nothing comes first.
    pub fn prefixes(&self) -> impl Iterator<Item = &'static str> + use<> {
        [""].into_iter().chain(self.before.split_whitespace())
    }

    /// Nothing comes first.
    pub fn suffixes(&self) -> impl Iterator<Item = &'static str> + use<> {
        [""].into_iter().chain(self.after.split_whitespace())
    }

    /// What the word may be with nothing attached, itself included.
    pub fn bare_forms<'a>(&self, word: &'a str) -> Vec<&'a str> {
        let rests = self.prefixes().filter_map(|prefix| word.strip_prefix(prefix));
        let bare = rests.flat_map(|rest| self.suffixes().filter_map(|end| rest.strip_suffix(end)));
        bare.filter(|bare| bare.chars().count() >= self.shortest_word).collect()
    }
}
