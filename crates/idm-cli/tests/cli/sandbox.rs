//! A scratch folder to run `idm` in.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use flate2::Compression;
use flate2::write::GzEncoder;
use tempfile::TempDir;

/// Every sandbox holds this as `g.fa`.
pub(crate) const GENOME: &str = ">one first\nACGACGACGA\n>two\nGGAATTCC\n";

pub(crate) struct Sandbox(TempDir);

pub(crate) struct Outcome {
    pub(crate) status: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Sandbox {
    pub(crate) fn new() -> Self {
        Self(TempDir::new().unwrap()).with("g.fa", GENOME)
    }

    pub(crate) fn with(self, name: &str, content: impl AsRef<[u8]>) -> Self {
        self.write(name, content);
        self
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::write(self.path(name), content).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub(crate) fn file_count(&self) -> usize {
        fs::read_dir(self.0.path()).unwrap().count()
    }

    /// `idm` with these arguments, split at spaces, and all three streams piped.
    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_idm"));
        command.args(arguments.split(' ')).current_dir(self.0.path());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub(crate) fn feed(&self, arguments: &str, input: impl AsRef<[u8]>) -> Outcome {
        let mut child = self.command(arguments).spawn().unwrap();
        let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
        // A run that fails early closes the pipe; its status tells the test so.
        std::thread::spawn(move || drop(stdin.write_all(&input)));
        let output = child.wait_with_output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Outcome { status: output.status.code(), stdout, stderr }
    }

    pub(crate) fn run(&self, arguments: &str) -> Outcome {
        self.feed(arguments, "")
    }

    /// The output of a run that must succeed without a warning.
    #[track_caller]
    pub(crate) fn rows(&self, arguments: &str) -> String {
        let Outcome { status, stdout, stderr } = self.run(arguments);
        assert_eq!((status, stderr.as_str()), (Some(0), ""), "idm {arguments}");
        stdout
    }

    /// The last column of [`rows`](Self::rows), with spaces between.
    #[track_caller]
    pub(crate) fn values(&self, arguments: &str) -> String {
        let rows = self.rows(arguments);
        rows.lines().filter_map(|row| row.rsplit('\t').next()).collect::<Vec<_>>().join(" ")
    }

    /// Expects status 1, no output, and one line on standard error that holds every phrase.
    #[track_caller]
    pub(crate) fn assert_fails(&self, arguments: &str, phrases: &[&str]) {
        let Outcome { status, stdout, stderr } = self.run(arguments);
        let shape = (status, stdout.as_str(), stderr.lines().count());
        assert_eq!(shape, (Some(1), "", 1), "idm {arguments}: {stderr}");
        assert!(phrases.iter().all(|phrase| stderr.contains(phrase)), "idm {arguments}: {stderr}");
    }
}

pub(crate) fn gzip(content: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(content.as_ref()).unwrap();
    encoder.finish().unwrap()
}
