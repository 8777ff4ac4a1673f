//! Arguments that parse, but were probably meant otherwise.

use std::io;
use std::path::Path;

use idm::ErrorKind;

use super::dictionary::DictionaryArguments;
use super::windows::WindowArguments;
use super::{Arguments, Command};

impl Arguments {
    /// The warnings that need no input to be read.
    pub(crate) fn doubts(&self) -> impl Iterator<Item = String> {
        self.file_as_pattern().into_iter().chain(self.window_too_short())
    }

    /// The option to say instead, if one that is named like it explains the error.
    pub(crate) fn hint(&self, error: &anyhow::Error) -> Option<String> {
        let error @ idm::Error::Read(cause) = error.downcast_ref::<idm::Error>()? else {
            return None;
        };
        match (error.kind(), cause.file()) {
            (ErrorKind::Content, None) => self.file_as_region(),
            (ErrorKind::Io(io::ErrorKind::NotFound), Some(name)) => {
                self.region_as_file(name).or_else(|| self.pattern_as_file(name))
            }
            _ => None,
        }
    }

    /// A word or a motif may well be a file's name too, so it must also look like one.
    fn file_as_pattern(&self) -> Option<String> {
        let mut paths = self.dictionary()?.pattern.iter().map(Path::new);
        let file = paths.find(|path| looks_like_path(&path.to_string_lossy()) && is_file(path))?;
        Some(format!(
            "--pattern {file:?} is a string to look for; for those in that file, say --patterns"
        ))
    }

    fn window_too_short(&self) -> Option<String> {
        let window = self.windows()?.window?.get();
        let (option, shortest) = match &self.command {
            Command::Complexity(arguments) => ("--kmers", *arguments.kmers.as_ref()?.start()),
            _ => self.dictionary()?.least_length()?,
        };
        (window < shortest).then(|| {
            format!(
                "--window {window} holds no pattern, since {option} asks for {shortest} letters"
            )
        })
    }

    /// Of several texts, each is a record that is named by its path.
    fn file_as_region(&self) -> Option<String> {
        let (inputs, mut paths) = (self.inputs(), self.windows()?.region.iter().map(Path::new));
        let file = paths.find(|path| is_file(path) && !inputs.contains(path))?;
        Some(format!("for the rows of the file {file:?}, say --regions"))
    }

    fn region_as_file(&self, name: &str) -> Option<String> {
        let is_region = name.contains(':') || !looks_like_path(name);
        (is_region && self.windows()?.regions.as_deref()? == name)
            .then(|| "--regions takes a file; for one region, say -r".to_owned())
    }

    fn pattern_as_file(&self, name: &str) -> Option<String> {
        (!looks_like_path(name) && self.dictionary()?.patterns.as_deref()? == name)
            .then(|| "--patterns takes a file; for one string, say -p".to_owned())
    }

    fn dictionary(&self) -> Option<&DictionaryArguments> {
        match &self.command {
            Command::Distinct { query, .. }
            | Command::Count { query, .. }
            | Command::Cover { query, .. }
            | Command::Exists { query }
            | Command::Report { query, .. } => Some(&query.subject.dictionary),
            Command::Dynamic { subject, .. } | Command::Index { subject, .. } => {
                Some(&subject.dictionary)
            }
            Command::Complexity(_)
            | Command::Runs { .. }
            | Command::Info { .. }
            | Command::Completions { .. } => None,
        }
    }

    fn windows(&self) -> Option<&WindowArguments> {
        match &self.command {
            Command::Distinct { query, .. }
            | Command::Count { query, .. }
            | Command::Cover { query, .. }
            | Command::Exists { query }
            | Command::Report { query, .. } => Some(&query.windows),
            Command::Complexity(arguments) => Some(&arguments.windows),
            Command::Dynamic { .. }
            | Command::Index { .. }
            | Command::Runs { .. }
            | Command::Info { .. }
            | Command::Completions { .. } => None,
        }
    }
}

fn looks_like_path(name: &str) -> bool {
    name.contains(['.', '/'])
}

/// A pipe counts, as from `<(command)`.
fn is_file(path: &Path) -> bool {
    path.metadata().is_ok_and(|metadata| !metadata.is_dir())
}
