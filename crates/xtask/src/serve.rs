//! `cargo xtask serve`: build, then serve `dist/` on loopback.

use std::process::Command;

use anyhow::Result;

use crate::build::{self, Profile};
use crate::project::Project;

pub fn run(project: &Project, profile: Profile, port: u16) -> Result<()> {
    build::run(project, profile)?;
    hand_over(project.node("web/build/serve.js").arg(port.to_string()))
}

/// Becomes the server, so that stopping this process leaves none behind.
#[cfg(unix)]
fn hand_over(server: &mut Command) -> Result<()> {
    let error = std::os::unix::process::CommandExt::exec(server);
    anyhow::bail!("could not start the server: {error}")
}

#[cfg(not(unix))]
fn hand_over(server: &mut Command) -> Result<()> {
    crate::process::CommandExt::run(server)
}
