//! The `completions` command.

use clap_complete::Shell;

use super::{Outcome, output};

const EXAMPLES: &str = "\
Examples:
  qualex-ms completions bash > ~/.local/share/bash-completion/completions/qualex-ms
  qualex-ms completions zsh > ~/.zfunc/_qualex-ms
  qualex-ms completions fish > ~/.config/fish/completions/qualex-ms.fish";

/// Print a completion script for a shell
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The shell
    shell: Shell,
}

pub fn run(arguments: Arguments, mut command: clap::Command) -> Outcome {
    // The generator panics if its writer fails, so it writes to memory.
    let (mut script, name) = (Vec::new(), command.get_name().to_owned());
    clap_complete::generate(arguments.shell, &mut command, name, &mut script);
    output::write(None, |out| Ok(out.write_all(&script)?))?;
    Ok(0)
}
