//! `cargo xtask python`: builds the Python package in an environment of its own, and checks it.

use std::ffi::OsString;
use std::path::{self, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

use crate::workspace;

#[derive(clap::Args)]
pub(crate) struct Options {
    /// The command with which the tests exchange index files [default: build this workspace's]
    #[arg(long, value_name = "FILE")]
    idm: Option<PathBuf>,
}

pub(crate) fn run(options: &Options) -> Result<()> {
    let idm = match &options.idm {
        Some(idm) => path::absolute(idm)?,
        None => workspace::build_idm().and_then(|()| workspace::idm())?,
    };
    let environment = Environment::with_package()?;
    let mut clippy = workspace::cargo();
    clippy.args(["clippy", "--locked", "--package", "idm-python", "--features", "extension"]);
    clippy.args(["--", "-D", "warnings"]).env("PYO3_PYTHON", &environment.interpreter);
    check("clippy", &mut clippy)?;
    for tool in ["ruff format --check", "ruff check", "mypy", "mypy.stubtest idm._native", "pytest"]
    {
        check(tool, environment.module(tool).env("IDM", &idm))?;
    }
    Ok(())
}

fn check(name: &str, command: &mut Command) -> Result<()> {
    println!("\n== {name}");
    let status = command.status().with_context(|| format!("cannot start {name}"))?;
    ensure!(status.success(), "{name} ended with {status}");
    Ok(())
}

pub(crate) fn is_installed() -> bool {
    workspace::output_of(Command::new(interpreter()).arg("--version")).is_ok()
}

/// The interpreter from which environments are made.
fn interpreter() -> OsString {
    env::var_os("PYTHON").unwrap_or_else(|| "python3".into())
}

/// A virtual environment inside Cargo's target folder.
pub(crate) struct Environment {
    interpreter: PathBuf,
}

impl Environment {
    /// One that holds maturin, the linters and what the tests need.
    pub(crate) fn with_tools() -> Result<Self> {
        let home = Self::home()?;
        let environment = Self { interpreter: home.join("bin/python") };
        if !home.join("bin/pip").exists() {
            workspace::output_of(Command::new(interpreter()).args(["-m", "venv"]).arg(&home))
                .context("this needs Python 3.10 or later with `venv`; PYTHON can name it")?;
        }
        workspace::output_of(&mut environment.module("pip install -r tests/requirements.txt"))?;
        Ok(environment)
    }

    /// One that holds the tools, and a wheel just built in this program's profile.
    pub(crate) fn with_package() -> Result<Self> {
        let (environment, wheels) = (Self::with_tools()?, Self::home()?.with_file_name("wheels"));
        if wheels.exists() {
            fs::remove_dir_all(&wheels)?;
        }
        let mut build = environment.module("maturin build --locked --auditwheel skip");
        build.args(["--profile", workspace::PROFILE, "--out"]).arg(&wheels);
        workspace::output_of(build.arg("--interpreter").arg(&environment.interpreter))?;
        let mut install = environment.module("pip install --force-reinstall --no-deps --no-index");
        workspace::output_of(install.arg("--find-links").arg(&wheels).arg("idm-index"))?;
        Ok(environment)
    }

    /// The one that [`with_package`](Self::with_package) left.
    pub(crate) fn existing() -> Result<Self> {
        let interpreter = Self::home()?.join("bin/python");
        ensure!(interpreter.exists(), "Python is not installed");
        Ok(Self { interpreter })
    }

    fn home() -> Result<PathBuf> {
        Ok(workspace::target_folder()?.join("python/environment"))
    }

    /// The interpreter, in the package's folder.
    pub(crate) fn python(&self) -> Command {
        let mut command = Command::new(&self.interpreter);
        // maturin looks for its own program on the path.
        let tools = self.interpreter.parent().map(PathBuf::from);
        let path = env::var_os("PATH").unwrap_or_default();
        let path =
            env::join_paths(tools.into_iter().chain(env::split_paths(&path))).unwrap_or(path);
        command.current_dir(workspace::root().join("crates/idm-python")).env("PATH", path);
        command
    }

    /// Runs a module, which `line` names before its arguments.
    pub(crate) fn module(&self, line: &str) -> Command {
        let mut command = self.python();
        command.arg("-m").args(line.split(' '));
        command
    }
}
