//! Parts of the Rust toolchain.

use anyhow::{Context, Result};

use crate::process::{CommandExt, announce};
use crate::project::Project;

/// Installs `component` unless `cargo <subcommand>` already works.
pub fn ensure_component(project: &Project, component: &str, subcommand: &str) -> Result<()> {
    if project.cargo().args([subcommand, "--version"]).succeeds() {
        return Ok(());
    }
    add(project, "component", component)
}

pub fn add_target(project: &Project, target: &str) -> Result<()> {
    add(project, "target", target)
}

fn add(project: &Project, kind: &str, name: &str) -> Result<()> {
    announce(&format!("Installing the Rust {kind} {name}"));
    let added = project.command("rustup").args([kind, "add", name]).run();
    added.with_context(|| format!("Rust lacks the {kind} {name}, and rustup could not add it"))
}
