//! The part of a suggestion that needs the database: the elements to choose from, with their votes.

use crate::catalog::reader::Reader;
use crate::catalog::session::Session;
use crate::catalog::store::{Matches, Scope};
use crate::model::{Fault, Result, VersionRef, did_you_mean, excerpt, listing};
use crate::paging::{Field, Filter, Operand, Operator, SuggestionRequest, View};
use crate::search::{vote, without_markup};

/// The model reads every candidate once, which takes seconds for this many. A larger release
/// offers it only the elements with the most votes.
const MOST_CANDIDATES: usize = 300;

pub struct Candidates {
    pub(super) text: String,
    pub(super) locale: String,
    pub(super) limit: usize,
    pub(super) only_likely: bool,
    /// The most votes first, and then in natural order.
    pub(super) elements: Vec<Candidate>,
}

pub(super) struct Candidate {
    pub votes: f64,
    /// Its title and description, for the model.
    pub text: String,
    /// As the reply shows it.
    pub json: Vec<u8>,
}

impl Session<'_> {
    /// What a model reads of the release for new disclosures, in these languages.
    pub fn texts_for_model(&self, locales: &[String]) -> Result<Vec<String>> {
        let Some(version) = self.defaults()?.write else { return Ok(Vec::new()) };
        let (reader, mut texts) = (self.open(&VersionRef::parse(&version)?)?, Vec::new());
        for locale in locales {
            let request = SuggestionRequest {
                text: "-".into(),
                locale: Some(locale.clone()),
                category_id: None,
                limit: None,
                only_likely: false,
            };
            let candidates = reader.candidates(&request, &View::default())?;
            texts.extend(candidates.elements.into_iter().map(|candidate| candidate.text));
        }
        Ok(texts)
    }
}

impl Reader<'_> {
    pub fn candidates(&self, request: &SuggestionRequest, view: &View) -> Result<Candidates> {
        request.check_text()?;
        self.require_current_index()?;
        let scope =
            Scope { release: self.key(), locale: self.head.locale_for(request.locale.as_deref()) };
        let (locale, filters) = (self.head.locale(scope.locale), self.category_filter(request)?);
        let filters = filters.as_slice();
        let mut positions =
            Matches { snapshot: self.snapshot, scope, locale, filters, among: None }.positions()?;

        let lexicon = self.lexicon(scope)?;
        let votes = vote(&request.text, self.word_reader(scope, &lexicon), &lexicon)?;
        let votes_of = |position: &u32| votes.get(position).copied().unwrap_or(0.0);
        positions.sort_by(|a, b| votes_of(b).total_cmp(&votes_of(a)));
        positions.truncate(MOST_CANDIDATES);

        let (projection, mut shown) = (self.projection(view), Vec::new());
        self.snapshot.records(self.key(), &positions, |record| {
            let mut json = Vec::new();
            projection.write(&mut json, record);
            shown.push(json);
        })?;
        let candidate = |(position, json): (&u32, _)| {
            let text = self.snapshot.searched_text(scope, *position)?;
            let text = without_markup(&format!("{}. {}", text.title, text.description));
            Ok(Candidate { votes: votes_of(position), text, json })
        };
        Ok(Candidates {
            elements: positions.iter().zip(shown).map(candidate).collect::<Result<_>>()?,
            text: request.text.clone(),
            locale: locale.into(),
            limit: request.limit(),
            only_likely: request.only_likely,
        })
    }

    fn category_filter(&self, request: &SuggestionRequest) -> Result<Option<Filter>> {
        let Some(id) = request.category_id.as_deref().filter(|id| !id.is_empty()) else {
            return Ok(None);
        };
        if self.head.category(id).is_none() {
            let ids = || self.head.categories.iter().map(|it| &*it.id);
            let message = format!("{} has no category `{}`.", self.version(), excerpt(id));
            let hint = format!("{}Use one of: {}.", did_you_mean(id, ids()), listing(ids()));
            return Err(Fault::bad_request(message).hint(hint).at("category_id"));
        }
        let operands = vec![Operand::Text(id.into())];
        Ok(Some(Filter { field: Field::CategoryId, operator: Operator::Eq, operands }))
    }
}
