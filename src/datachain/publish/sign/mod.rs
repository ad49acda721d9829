//! The street sign: a honeycomb of four hexagons under the title. Lengths are millimetres.

mod lettering;
mod roles;

use maud::{Markup, PreEscaped, html};
use qrcode::{Color, QrCode};
use url::Url;

use self::lettering::{Frame, Passage, set, tidy};
use self::roles::{Placed, Roles};
use super::disclosure::Disclosure;
use super::frame::owes_credit;
use super::labels::Labels;
use crate::datachain::types::Answer;
use crate::icon::{Palette, Symbol, nested_icon};
use crate::model::{Fault, Localized, Outcome, Outline, best_translation, excerpt, placeholders};

/// Inside the margins of both A4 and Letter.
const WIDTH: f64 = 190.0;
const HEIGHT: f64 = 240.0;
/// Across a hexagon's flat sides, and from its centre to a corner.
const ACROSS: f64 = 74.0;
const RADIUS: f64 = ACROSS / 1.732_050_8;
const FIRST_ROW: f64 = 112.0;
const ICON_SIZE: f64 = 48.0;
const QR_SIZE: f64 = 38.0;
/// In modules.
const QUIET_ZONE: usize = 4;
/// A longer address makes a code too fine to scan from a pole.
const LONGEST_URL: usize = 300;
const BLACK: &str = "#000";
const WHITE: &str = "#FFF";

/// Where a sign leads.
pub struct SignAddress {
    url: Url,
    code: QrCode,
}

impl SignAddress {
    pub fn parse(text: &str) -> Outcome<Self> {
        let url = Url::parse(text).ok().filter(|url| matches!(url.scheme(), "http" | "https"));
        let url = url.ok_or_else(|| {
            Fault::bad_request(format!("`{}` is not a web address.", excerpt(text))).hint(
                "Give as the url where the disclosure will be published, starting with https://.",
            )
        })?;
        let code =
            (url.as_str().len() <= LONGEST_URL).then(|| QrCode::new(url.as_str()).ok()).flatten();
        let code = code.ok_or_else(|| {
            Fault::bad_request(format!(
                "The address is over {LONGEST_URL} characters, too long to scan."
            ))
            .hint("Use a shorter one.")
        })?;
        Ok(Self { url, code })
    }

    fn draw(&self, left: f64, top: f64) -> Markup {
        let modules = self.code.width();
        let dark = self
            .code
            .to_colors()
            .into_iter()
            .enumerate()
            .filter(|(_, color)| *color == Color::Dark);
        let squares: Vec<_> = dark
            .map(|(at, _)| {
                format!("M{} {}h1v1h-1z", at % modules + QUIET_ZONE, at / modules + QUIET_ZONE)
            })
            .collect();
        let scale = QR_SIZE / (modules + 2 * QUIET_ZONE) as f64;
        html! { path transform=(format!("translate({left:.2} {top:.2}) scale({scale:.4})")) d=(squares.concat()) {} }
    }
}

/// In the first two of `locales`.
pub fn sign(disclosure: &Disclosure<'_>, address: &SignAddress, locales: &[String]) -> String {
    let mut languages: Vec<_> =
        locales.iter().take(2).map(|it| disclosure.locales_for(Some(it))).collect();
    if languages.is_empty() {
        languages.push(disclosure.locales_for(None));
    }
    let (sign, datachain, vocabulary) =
        (Sign { disclosure, languages }, disclosure.datachain(), disclosure.vocabulary());
    let roles = Roles::of(datachain, &vocabulary);
    let mut title = sign.passages(&datachain.title, None);
    if title.is_empty() {
        title.push(Passage { locale: "en".into(), text: datachain.id.to_string() });
    }
    let credit = [Passage {
        locale: "en".into(),
        text: "DTPR by Helpful Places · dtpr.io · CC BY 4.0".into(),
    }];
    let left = (WIDTH - 1.5 * ACROSS) / 2.0;
    let second_row = FIRST_ROW + 1.5 * RADIUS;
    let svg = html! {
        svg xmlns="http://www.w3.org/2000/svg" width={ (WIDTH) "mm" } height={ (HEIGHT) "mm" } viewBox={ "0 0 " (WIDTH) " " (HEIGHT) }
            role="img" font-family="Helvetica, Arial, 'Noto Sans', sans-serif" text-anchor="middle" {
            title { (tidy(&title[0].text)) }
            rect width=(WIDTH) height=(HEIGHT) fill=(WHITE) {}
            (set(&title, &Frame { x: WIDTH / 2.0, y: 35.0, width: WIDTH - 10.0, height: 56.0, largest_size: 16.0 }, BLACK))
            (sign.with_icon(roles.purpose, (left, FIRST_ROW), &Palette { fill: BLACK, stroke: BLACK, color: WHITE }, "purpose-"))
            (sign.accountable(roles.accountable, (left + ACROSS, FIRST_ROW)))
            (sign.with_icon(roles.technology, (left + ACROSS / 2.0, second_row), &palette_of(roles.technology), "technology-"))
            (sign.learn_more(address, (left + 1.5 * ACROSS, second_row)))
            @if owes_credit(&vocabulary.datachain_type.id) {
                (set(&credit, &Frame { x: WIDTH / 2.0, y: HEIGHT - 8.0, width: WIDTH, height: 8.0, largest_size: 3.5 }, BLACK))
            }
        }
    };
    svg.into_string()
}

fn palette_of(placed: Option<Placed<'_>>) -> Palette<'_> {
    let colored = placed.and_then(|Placed { placement, entry }| {
        let value = entry
            .shown_value(placement.context_type_id.as_deref())
            .filter(|it| it.color.is_some())?;
        Palette::of_variant(&value.id, entry.context())
    });
    colored.unwrap_or(Palette { fill: WHITE, stroke: BLACK, color: BLACK })
}

fn hexagon((x, y): (f64, f64), fill: &str) -> Markup {
    let (half, corner) = (ACROSS / 2.0, RADIUS / 2.0);
    let corners = [
        (0.0, -RADIUS),
        (half, -corner),
        (half, corner),
        (0.0, RADIUS),
        (-half, corner),
        (-half, -corner),
    ];
    let points = corners.map(|(right, down)| format!("{:.2},{:.2}", x + right, y + down));
    html! { polygon points=(points.join(" ")) fill=(fill) stroke=(BLACK) stroke-width="1.4" stroke-linejoin="round" {} }
}

struct Sign<'a> {
    disclosure: &'a Disclosure<'a>,
    /// Each language, followed by its fallbacks.
    languages: Vec<Vec<&'a str>>,
}

impl Sign<'_> {
    /// A text in each language, but once if they read alike. `placed` fills its blanks.
    fn passages(&self, text: &[Localized], placed: Option<Placed<'_>>) -> Vec<Passage> {
        let answers = placed.map(|it| it.placement.answers()).unwrap_or_default();
        let passage = |locales: &Vec<&str>| {
            let entry = best_translation(text, locales)?;
            let (written, mut filled, mut done) = (tidy(&entry.value), String::new(), 0);
            for (range, id) in placeholders(&written) {
                filled += &written[done..range.start];
                if let Some(Answer::Text(answer)) = answers.get(id) {
                    filled.extend(best_translation(answer, locales).map(|it| tidy(&it.value)));
                }
                done = range.end;
            }
            Some(Passage { locale: entry.locale.to_string(), text: filled + &written[done..] })
        };
        let mut passages: Vec<_> = self.languages.iter().filter_map(passage).collect();
        passages.dedup_by(|a, b| a.text == b.text);
        passages
    }

    fn label(&self, pick: fn(&Labels) -> &str) -> Vec<Passage> {
        let labels =
            self.languages.iter().map(|locales| Labels::of(locales.first().unwrap_or(&"en")));
        let mut passages: Vec<_> =
            labels.map(|it| Passage { locale: it.locale.into(), text: pick(it).into() }).collect();
        passages.dedup_by(|a, b| a.text == b.text);
        passages
    }

    fn with_icon(
        &self,
        placed: Option<Placed<'_>>,
        (x, y): (f64, f64),
        palette: &Palette<'_>,
        scope: &str,
    ) -> Markup {
        let name = placed.map_or_else(
            || self.label(|it| it.not_stated),
            |it| self.passages(&it.entry.element.title, placed),
        );
        let source =
            placed.and_then(|it| self.disclosure.symbols.get(&*it.entry.element.symbol_id));
        let bare = Palette { fill: "none", stroke: "none", color: palette.color };
        let icon = source
            .and_then(|svg| Symbol::parse(svg).ok())
            .map(|it| nested_icon(Outline::Hexagon, &bare, &it, scope));
        let place = format!(
            "translate({:.2} {:.2}) scale({})",
            x - ICON_SIZE / 2.0,
            y - 15.0 - ICON_SIZE / 2.0,
            ICON_SIZE / 36.0
        );
        html! {
            (hexagon((x, y), palette.fill))
            @if let Some(icon) = icon { g transform=(place) { (PreEscaped(icon)) } }
            (set(&name, &Frame { x, y: y + 14.5, width: 54.0, height: 25.0, largest_size: 6.5 }, palette.color))
        }
    }

    /// The name is the first text that its category requires.
    fn accountable(&self, placed: Option<Placed<'_>>, (x, y): (f64, f64)) -> Markup {
        let name = placed.map(|it| {
            let answer = it
                .entry
                .variables
                .required
                .first()
                .and_then(|variable| it.placement.answers().remove(&*variable.id));
            match answer.filter(|answer| !answer.is_blank()) {
                Some(Answer::Text(name)) => self.passages(name, None),
                _ => self.passages(&it.entry.element.title, placed),
            }
        });
        let role = placed
            .and_then(|it| it.entry.category)
            .map(|category| self.passages(&category.name, None));
        html! {
            (hexagon((x, y), WHITE))
            (set(&role.unwrap_or_default(), &Frame { x, y: y - 25.0, width: 42.0, height: 10.0, largest_size: 3.6 }, BLACK))
            (set(&name.unwrap_or_else(|| self.label(|it| it.not_stated)), &Frame { x, y: y + 2.0, width: 62.0, height: 42.0, largest_size: 8.0 }, BLACK))
        }
    }

    fn learn_more(&self, address: &SignAddress, (x, y): (f64, f64)) -> Markup {
        let shown = address.url.as_str().trim_start_matches("https://").trim_end_matches('/');
        let url = [Passage { locale: "en".into(), text: shown.into() }];
        html! {
            (hexagon((x, y), WHITE))
            (set(&self.label(|it| it.learn_more), &Frame { x, y: y - 26.0, width: 40.0, height: 10.0, largest_size: 4.0 }, BLACK))
            (address.draw(x - QR_SIZE / 2.0, y - 21.0))
            (set(&url, &Frame { x, y: y + 23.0, width: 46.0, height: 12.0, largest_size: 3.6 }, BLACK))
        }
    }
}
