//! The command line. Doc comments here are the text of `--help`.

pub(crate) mod complexity;
pub(crate) mod dictionary;
mod examples;
pub(crate) mod input;
pub(crate) mod method;
mod output;
pub(crate) mod questions;
mod slips;
mod values;
pub(crate) mod windows;

use std::path::{Path, PathBuf};

use clap::{Args, Parser, Subcommand};

use self::complexity::ComplexityArguments;
use self::dictionary::DictionaryArguments;
use self::input::InputArguments;
use self::method::{MethodArguments, RebuildArguments};
pub(crate) use self::output::{PlotArguments, TableArguments};
use self::questions::{CountArguments, DistinctArguments, ReportArguments, RunArguments};
use self::windows::WindowArguments;

/// Count the distinct patterns of a dictionary in any window of a genome or a text
#[derive(Debug, Parser)]
#[command(name = "idm", version, after_help = examples::OVERVIEW)]
pub(crate) struct Arguments {
    #[command(subcommand)]
    pub(crate) command: Command,
    #[command(flatten)]
    pub(crate) global: GlobalArguments,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "General", next_display_order = 100)]
pub(crate) struct GlobalArguments {
    /// Write to this file, whole or not at all [default: standard output]
    #[arg(short, long, global = true, value_name = "FILE")]
    pub(crate) output: Option<PathBuf>,
    /// Threads that count and build [default: one a core]
    #[arg(short = 'j', long, global = true, value_name = "N")]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub(crate) threads: Option<u16>,
    /// The memory budget, such as 500M or 8G [default: the memory available]
    #[arg(long, global = true, value_name = "SIZE", value_parser = values::size)]
    pub(crate) max_memory: Option<u64>,
    /// Show no warnings and no progress
    #[arg(short, long, global = true)]
    pub(crate) quiet: bool,

    /// Say which routes and methods ran, with their time and memory
    #[arg(short, long, global = true)]
    pub(crate) verbose: bool,
}

#[derive(Debug, Subcommand)]
pub(crate) enum Command {
    /// Count the distinct patterns in each window
    #[command(after_help = examples::DISTINCT)]
    Distinct {
        #[command(flatten)]
        query: Query,
        #[command(flatten)]
        asked: DistinctArguments,
        #[command(flatten)]
        method: MethodArguments,
        #[command(flatten)]
        plot: PlotArguments,
    },
    /// Count the occurrences of all patterns in each window
    #[command(after_help = examples::COUNT)]
    Count {
        #[command(flatten)]
        query: Query,
        #[command(flatten)]
        asked: CountArguments,
        #[command(flatten)]
        plot: PlotArguments,
    },
    /// Count the letters of each window that lie in an occurrence
    #[command(after_help = examples::COVER)]
    Cover {
        #[command(flatten)]
        query: Query,
        /// Divide by the window's length
        #[arg(long, help_heading = "Output")]
        fraction: bool,
        #[command(flatten)]
        plot: PlotArguments,
    },
    /// Say whether any pattern occurs in each window: 1 or 0
    #[command(after_help = examples::EXISTS)]
    Exists {
        #[command(flatten)]
        query: Query,
    },
    /// List the occurrences of the patterns in each window
    #[command(after_help = examples::REPORT)]
    Report {
        #[command(flatten)]
        query: Query,
        #[command(flatten)]
        asked: ReportArguments,
    },
    /// Measure how varied each window is
    #[command(after_help = examples::COMPLEXITY)]
    Complexity(ComplexityArguments),

    /// List the runs: the maximal repetitions, each with its period
    #[command(after_help = examples::RUNS)]
    Runs {
        #[command(flatten)]
        input: InputArguments,
        #[command(flatten)]
        asked: RunArguments,
        #[command(flatten)]
        table: TableArguments,
    },
    /// Add and remove patterns between queries, with commands from standard input
    #[command(after_help = examples::DYNAMIC)]
    Dynamic {
        #[command(flatten)]
        subject: Subject,
        #[command(flatten)]
        rebuilding: RebuildArguments,
    },
    /// Build an index and save it to the file that -o names
    #[command(after_help = examples::INDEX)]
    Index {
        #[command(flatten)]
        subject: Subject,
        #[command(flatten)]
        method: MethodArguments,
    },
    /// Check a saved index and describe it
    #[command(after_help = examples::INFO)]
    Info {
        /// A file that `idm index` wrote
        file: PathBuf,
    },
    /// Print a shell's completion script
    #[command(after_help = examples::COMPLETIONS)]
    Completions {
        /// The shell that will read the script
        shell: clap_complete::Shell,
    },
}

/// A text and a dictionary over it.
#[derive(Debug, Args)]
pub(crate) struct Subject {
    #[command(flatten)]
    pub(crate) input: InputArguments,
    #[command(flatten)]
    pub(crate) dictionary: DictionaryArguments,
}

/// What the commands that answer windows have in common.
#[derive(Debug, Args)]
pub(crate) struct Query {
    #[command(flatten)]
    pub(crate) subject: Subject,
    #[command(flatten)]
    pub(crate) windows: WindowArguments,
    #[command(flatten)]
    pub(crate) table: TableArguments,
}

impl Arguments {
    /// Every file that the run will read.
    pub(crate) fn inputs(&self) -> Vec<&Path> {
        let (input, dictionary, other) = match &self.command {
            Command::Distinct { query, .. }
            | Command::Count { query, .. }
            | Command::Cover { query, .. }
            | Command::Exists { query }
            | Command::Report { query, .. } => (
                &query.subject.input,
                Some(&query.subject.dictionary),
                query.windows.regions.as_deref(),
            ),
            Command::Complexity(arguments) => {
                (&arguments.input, None, arguments.windows.regions.as_deref())
            }
            Command::Dynamic { subject, .. } => {
                (&subject.input, Some(&subject.dictionary), Some(Path::new("-")))
            }
            Command::Index { subject, .. } => (&subject.input, Some(&subject.dictionary), None),
            Command::Runs { input, .. } => (input, None, None),
            Command::Info { file } => return vec![file],
            Command::Completions { .. } => return Vec::new(),
        };
        let of_patterns = dictionary.into_iter().flat_map(DictionaryArguments::files);
        input.input.iter().map(PathBuf::as_path).chain(of_patterns).chain(other).collect()
    }

    /// Every file that the run will write.
    pub(crate) fn outputs(&self) -> Vec<&Path> {
        let plot = match &self.command {
            Command::Distinct { plot, .. }
            | Command::Count { plot, .. }
            | Command::Cover { plot, .. } => plot.path.as_deref(),
            Command::Complexity(arguments) => arguments.plot.path.as_deref(),
            _ => None,
        };
        self.global.output.as_deref().into_iter().chain(plot).collect()
    }
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    #[test]
    fn every_example_in_the_help_parses() {
        let command = Arguments::command();
        command.clone().debug_assert();
        for command in command.get_subcommands().chain([&command]) {
            let help = command.get_after_help().expect("examples").to_string();
            let examples: Vec<_> = help.lines().filter(|line| line.starts_with("  idm ")).collect();
            assert!(!examples.is_empty(), "{}", command.get_name());
            for example in examples {
                let words = example.split_whitespace().take_while(|word| !"<>|".contains(word));
                assert!(Arguments::try_parse_from(words).is_ok(), "{example}");
            }
        }
    }
}
