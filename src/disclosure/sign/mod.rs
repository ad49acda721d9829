//! The street sign: a honeycomb of four hexagons under the title. Lengths are millimetres.

mod address;
mod lettering;
mod roles;

use maud::{Markup, PreEscaped, html};

use self::address::QR_SIZE;
pub use self::address::SignAddress;
use self::lettering::{Frame, NO_LANGUAGE, Passage, set, tidy};
use self::roles::Roles;
use super::page::disclosure::Disclosure;
use super::page::frame::owes_credit;
use super::page::labels::answer_label;
use super::page::wording::{Wording, fill_blanks};
use super::placed::Placed;
use super::types::{Answer, PersonalData};
use crate::model::{Localized, Outline, best_translation};
use crate::release::icon::{Palette, Symbol, nested_icon};

/// Inside the margins of both A4 and Letter.
const WIDTH: f64 = 190.0;
const HEIGHT: f64 = 240.0;
/// Across a hexagon's flat sides, and from its centre to a corner.
const ACROSS: f64 = 74.0;
const RADIUS: f64 = ACROSS / 1.732_050_8;
const FIRST_ROW: f64 = 108.0;
const BLACK: &str = "#000";
const WHITE: &str = "#FFF";

pub struct SignOptions<'a> {
    /// The first two count. With none, the sign is in English if it can be.
    pub locales: &'a [String],
    /// A `data:` address, for a disclosure that has no logo of its own.
    pub logo: Option<&'a str>,
}

pub fn sign(
    disclosure: &Disclosure<'_>,
    address: &SignAddress,
    options: &SignOptions<'_>,
) -> String {
    let mut languages: Vec<_> =
        options.locales.iter().take(2).map(|tag| disclosure.locales_for(Some(tag))).collect();
    if languages.is_empty() {
        languages.push(disclosure.locales_for(None));
    }
    let (datachain, vocabulary) = (disclosure.datachain(), disclosure.vocabulary());
    let wordings =
        languages.iter().map(|locales| Wording::new(locales, Some(vocabulary.datachain_type)));
    let sign = Sign { disclosure, wordings: wordings.collect() };
    let logo = datachain.logo.as_deref().or(options.logo);
    let roles = Roles::of(datachain, &vocabulary);
    let mut title = sign.passages(&datachain.title, None);
    if title.is_empty() {
        title.push(Passage { locale: "en".into(), text: datachain.id.to_string() });
    }
    let credit = [Passage {
        locale: "en".into(),
        text: "DTPR by Helpful Places · dtpr.io · CC BY 4.0".into(),
    }];
    let has_data = roles.technology.is_some() || roles.answer != PersonalData::None;
    // A second row of two sticks out to the right by half a hexagon.
    let left = (WIDTH - if has_data { 1.5 * ACROSS } else { ACROSS }) / 2.0;
    let second_row = FIRST_ROW + 1.5 * RADIUS;
    let svg = html! {
        svg xmlns="http://www.w3.org/2000/svg" width={ (WIDTH) "mm" } height={ (HEIGHT) "mm" } viewBox={ "0 0 " (WIDTH) " " (HEIGHT) }
            role="img" font-family="Helvetica, Arial, 'Noto Sans', sans-serif" text-anchor="middle" {
            title { (tidy(&title[0].text)) }
            rect width=(WIDTH) height=(HEIGHT) fill=(WHITE) {}
            (set(&title, &Frame { x: WIDTH / 2.0, y: 32.0, width: WIDTH - 10.0, height: 56.0, largest_size: 16.0 }, BLACK))
            (sign.purpose(roles.purpose, (left, FIRST_ROW)))
            (sign.accountable(roles.accountable, logo, (left + ACROSS, FIRST_ROW)))
            @if has_data {
                (sign.data(&roles, (left + ACROSS / 2.0, second_row)))
                (sign.learn_more(address, (left + 1.5 * ACROSS, second_row)))
            } @else {
                (sign.learn_more(address, (left + ACROSS / 2.0, second_row)))
            }
            @if owes_credit(&vocabulary.datachain_type.id) {
                (set(&credit, &Frame { x: WIDTH / 2.0, y: HEIGHT - 3.0, width: WIDTH, height: 5.0, largest_size: 3.2 }, BLACK))
            }
        }
    };
    svg.into_string()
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
    /// One for each language.
    wordings: Vec<Wording<'a>>,
}

impl Sign<'_> {
    /// A text in each language. `placed` fills its blanks.
    fn passages(&self, text: &[Localized], placed: Option<Placed<'_>>) -> Vec<Passage> {
        let answers = placed.map(|placed| placed.placement.answers()).unwrap_or_default();
        self.in_each_language(|words| {
            let entry = best_translation(text, words.locales)?;
            let text = fill_blanks(&tidy(&entry.value), |id| match answers.get(id) {
                Some(Answer::Text(answer)) => best_translation(answer, words.locales)
                    .map_or(String::new(), |shown| tidy(&shown.value)),
                _ => String::new(),
            });
            Some(Passage { locale: entry.locale.to_string(), text })
        })
    }

    fn label(&self, key: &'static str) -> Vec<Passage> {
        self.in_each_language(|words| {
            let Localized { locale, value } = words.labels.get(key);
            Some(Passage { locale: locale.to_string(), text: value.clone() })
        })
    }

    /// Once, if they read alike.
    fn in_each_language(&self, passage: impl Fn(&Wording<'_>) -> Option<Passage>) -> Vec<Passage> {
        let mut passages: Vec<_> = self.wordings.iter().filter_map(passage).collect();
        passages.dedup_by(|a, b| a.text == b.text);
        passages
    }

    fn title_of(&self, placed: Placed<'_>) -> Vec<Passage> {
        self.passages(&placed.entry.element.title, Some(placed))
    }

    /// The symbol alone, around a centre. `size` includes the margin that its outline would take.
    fn icon(&self, placed: Placed<'_>, (x, y): (f64, f64), size: f64, color: &str) -> Markup {
        let source = self.disclosure.symbols.get(&*placed.entry.element.symbol_id);
        let (bare, scope) =
            (Palette { fill: "none", stroke: "none", color }, format!("icon{}-", placed.index));
        let icon = source
            .and_then(|svg| Symbol::parse(svg).ok())
            .map(|it| nested_icon(Outline::Hexagon, &bare, &it, &scope));
        let place = format!(
            "translate({:.2} {:.2}) scale({:.4})",
            x - size / 2.0,
            y - size / 2.0,
            size / 36.0
        );
        html! { @if let Some(icon) = icon { g transform=(place) { (PreEscaped(icon)) } } }
    }

    fn purpose(&self, placed: Option<Placed<'_>>, (x, y): (f64, f64)) -> Markup {
        let name = placed.map_or_else(|| self.label("not_stated"), |it| self.title_of(it));
        html! {
            (hexagon((x, y), BLACK))
            @if let Some(placed) = placed { (self.icon(placed, (x, y - 15.0), 48.0, WHITE)) }
            (set(&name, &Frame { x, y: y + 14.5, width: 54.0, height: 25.0, largest_size: 6.5 }, WHITE))
        }
    }

    fn data(&self, roles: &Roles<'_>, (x, y): (f64, f64)) -> Markup {
        let color = roles.palette.color;
        let lift = if roles.technology.is_some() { 0.0 } else { 13.0 };
        html! {
            (hexagon((x, y), roles.palette.fill))
            @if let Some(placed) = roles.technology {
                (self.icon(placed, (x, y - 25.5), 30.0, color))
                (set(&self.title_of(placed), &Frame { x, y: y - 9.0, width: 68.0, height: 12.5, largest_size: 6.0 }, color))
            }
            (set(&self.label("identifiable"), &Frame { x, y: y + 2.5 - lift, width: 70.0, height: 9.5, largest_size: 4.0 }, color))
            (set(&self.label(answer_label(roles.answer)), &Frame { x, y: y + 17.5 - lift, width: 56.0, height: 19.5, largest_size: 6.0 }, color))
        }
    }

    /// The name is the first text that its category requires.
    fn name_of(&self, placed: Placed<'_>) -> Vec<Passage> {
        let variable = placed.entry.variables.required.first();
        let answer = variable.and_then(|variable| placed.placement.answers().remove(&*variable.id));
        match answer.filter(|answer| !answer.is_blank()) {
            Some(Answer::Text(name)) => self.passages(name, None),
            _ => self.title_of(placed),
        }
    }

    fn accountable(
        &self,
        placed: Option<Placed<'_>>,
        logo: Option<&str>,
        (x, y): (f64, f64),
    ) -> Markup {
        let name = placed.map_or_else(|| self.label("not_stated"), |placed| self.name_of(placed));
        let category = placed.and_then(|placed| placed.entry.category);
        let role = category.map(|category| self.passages(&category.name, None));
        let frame = match logo {
            Some(_) => Frame { x, y: y + 14.5, width: 56.0, height: 23.0, largest_size: 6.5 },
            None => Frame { x, y: y + 2.0, width: 62.0, height: 42.0, largest_size: 8.0 },
        };
        html! {
            (hexagon((x, y), WHITE))
            (set(&role.unwrap_or_default(), &Frame { x, y: y - 25.0, width: 42.0, height: 10.0, largest_size: 3.6 }, BLACK))
            @if let Some(logo) = logo {
                image href=(logo) x=(format!("{:.2}", x - 28.0)) y=(format!("{:.2}", y - 19.0)) width="56" height="21" {}
            }
            (set(&name, &frame, BLACK))
        }
    }

    fn learn_more(&self, address: &SignAddress, (x, y): (f64, f64)) -> Markup {
        let text = address.readable();
        let frame = Frame {
            x: WIDTH / 2.0,
            y: y + RADIUS + 10.0,
            width: WIDTH - 6.0,
            height: 17.0,
            largest_size: 5.5,
        };
        html! {
            (hexagon((x, y), WHITE))
            (set(&self.label("learn_more"), &Frame { x, y: y - 27.8, width: 32.0, height: 9.6, largest_size: 4.0 }, BLACK))
            (address.draw(x - QR_SIZE / 2.0, y - 23.0))
            (set(&[Passage { locale: NO_LANGUAGE.into(), text }], &frame, BLACK))
        }
    }
}
