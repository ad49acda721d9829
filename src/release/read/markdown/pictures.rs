//! The SVG files that elements name, by their paths under the site's `public` folder.

use std::ffi::OsStr;

use super::front_matter::FrontMatter;
use super::supplied::{IDENTIFIABILITIES, Identifiability};
use crate::formats::problem::Problem;
use crate::model::{excerpt, is_id};
use crate::release::check::report::{Report, Severity};
use crate::release::icon::{Symbol, paints_with};
use crate::release::read::folder::Folder;
use crate::release::read::symbols::{Symbols, read_svg};

pub struct Pictures {
    public: Option<Folder>,
}

impl Pictures {
    /// `content` is `app/content/dtpr.v1`, and the pictures are under `app/public`.
    pub fn beside(content: &Folder, report: &mut Report) -> Self {
        let public = content.parent().and_then(|it| it.parent()).map(|app| app.child("public"));
        let public = public.filter(|it| it.path.is_dir() || it.path.is_symlink());
        if public.is_none() {
            let message = "The icons of this vocabulary are missing: they belong in ../../public.";
            let problem = Problem::new(message, "Give the whole repository, or its `app` folder.");
            report.of_file(Severity::Error, &content.label, problem);
        }
        Self { public }
    }

    /// The file's folder and name, if it is there.
    fn locate<'p>(&self, path: &'p str) -> Option<(Folder, &'p OsStr)> {
        let mut names: Vec<_> = path.split('/').filter(|name| !matches!(*name, "" | ".")).collect();
        let name = names.pop().filter(|_| !names.contains(&".."))?;
        let folder = names.iter().fold(self.public.clone()?, |folder, name| folder.child(name));
        let file = folder.path.join(name);
        let has_broken_link = || file.ancestors().any(|it| it.is_symlink() && !it.exists());
        (file.exists() || has_broken_link()).then_some((folder, name.as_ref()))
    }

    pub fn symbols<'p>(
        &self,
        paths: impl Iterator<Item = &'p String>,
        report: &mut Report,
    ) -> Symbols {
        let (mut symbols, mut seen) = (Symbols::new(), std::collections::HashSet::new());
        for path in paths.filter(|path| is_id(symbol_id_in(path))) {
            if let Some((folder, name)) = self.locate(path)
                && seen.insert(folder.path.join(name))
            {
                symbols.add_file(symbol_id_in(path).into(), &folder, name, report);
            }
        }
        symbols
    }

    /// The file that `key` names. Reports why, if there is none.
    fn named_by<'p>(
        &self,
        element: &'p FrontMatter,
        key: &str,
        report: &mut Report,
    ) -> Option<(Folder, &'p OsStr)> {
        self.public.as_ref()?;
        let found = element.text(key).and_then(|path| self.locate(path));
        if found.is_none() {
            let message = match element.text(key) {
                Some(path) => format!("There is no file `{}` under app/public.", excerpt(path)),
                None => format!("`{key}` is missing."),
            };
            let problem =
                Problem::new(message, "Name an SVG file there, as in /dtpr-icons/camera.svg.");
            element.report(report, Severity::Error, key, problem);
        }
        found
    }

    pub fn symbol_id<'p>(&self, element: &'p FrontMatter, report: &mut Report) -> Option<&'p str> {
        self.named_by(element, "symbol", report)?;
        element.text("symbol").map(symbol_id_in)
    }

    /// Only the colour of the finished icon tells this.
    pub fn identifiability(
        &self,
        element: &FrontMatter,
        report: &mut Report,
    ) -> Option<&'static Identifiability> {
        if element.fields["icon"].is_null() {
            let message = "Without an icon, nothing tells whether people can be identified.";
            let problem = Problem::new(message, "Name the finished icon, whose colour says so.");
            element.report(report, Severity::Warning, "icon", problem);
            return None;
        }
        let (folder, name) = self.named_by(element, "icon", report)?;
        let found = read_svg(&folder, name).and_then(|svg| {
            let icon = Symbol::parse(&svg)?;
            Ok(IDENTIFIABILITIES.iter().find(|kind| paints_with(&icon, kind.color)))
        });
        found
            .map_err(|problem| report.of_file(Severity::Error, &folder.label_of(name), problem))
            .ok()?
    }
}

/// `camera` in `/dtpr-icons/symbols/camera.svg`.
fn symbol_id_in(path: &str) -> &str {
    let name = path.rsplit('/').next().unwrap_or(path);
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}
