//! What differs between the command as an executable and the command in the Python package.

use std::ffi::OsString;
use std::io;
use std::path::PathBuf;
use std::process::Command;
use std::sync::OnceLock;

use dexlift::{Builder, Vm, tools};

/// How the command was installed. The default describes an executable of its own.
#[derive(Default)]
pub(crate) struct Installation {
    /// The program and the first arguments that start the command again.
    pub launcher: Vec<OsString>,
    /// The JDK to use if the machine has no usable one.
    pub spare_jdk: Option<PathBuf>,
}

struct Invocation {
    name: OsString,
    installation: Installation,
}

static INVOCATION: OnceLock<Invocation> = OnceLock::new();

/// Notes how this process, which runs one command, was started.
pub(super) fn record(name: Option<&OsString>, installation: Installation) {
    let name = name.cloned().unwrap_or_else(|| "dexlift".into());
    INVOCATION.get_or_init(|| Invocation { name, installation });
}

fn invocation() -> &'static Invocation {
    INVOCATION.get().expect("`main` has recorded it")
}

/// The command's name, as the user typed it.
pub(super) fn name() -> &'static OsString {
    &invocation().name
}

/// Another process of this command, with no arguments yet.
pub(super) fn another_process() -> io::Result<Command> {
    let Some((program, arguments)) = invocation().installation.launcher.split_first() else {
        return Ok(Command::new(std::env::current_exe()?));
    };
    let mut command = Command::new(program);
    command.args(arguments);
    Ok(command)
}

/// The default settings of a VM.
pub(super) fn builder() -> Builder {
    match &invocation().installation.spare_jdk {
        Some(home) => tools::with_spare_jdk(Vm::builder(), home.clone()),
        None => Vm::builder(),
    }
}
