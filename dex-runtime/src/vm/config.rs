//! A VM's settings.

use crate::host::FileAccess;
use crate::host::stdio::Streams;
use crate::natives::Native;
use crate::{ClassRef, JResult, MethodRef, Thread, heap};

/// Says, as each method is linked, what is to run in its place.
pub type Replacements = Box<dyn Fn(MethodRef) -> Option<Native> + Send + Sync>;

/// Runs as the last step of each class's initialisation.
pub type AfterInitialiser = Box<dyn Fn(&Thread, ClassRef) -> JResult<()> + Send + Sync>;

/// A VM's settings.
pub struct Config {
    /// The most bytes of objects.
    pub max_heap: usize,
    /// The bytes of stack that a thread's Java frames may take.
    pub stack_size: usize,
    /// Whether to collect, and move objects, at every allocation.
    pub gc_stress: bool,
    /// The host's natives and stubs.
    pub replacements: Option<Replacements>,
    /// What sets the static fields that the host has chosen.
    pub after_initialiser: Option<AfterInitialiser>,
    /// Where the standard streams lead.
    pub streams: Streams,
    /// System properties, besides or instead of the built-in ones.
    pub properties: Vec<(String, String)>,
    /// The files that the program may use.
    pub files: FileAccess,
    /// The environment variables that the program sees, or `None` if it may not look.
    pub environment: Option<Vec<(String, String)>>,
}

impl Config {
    /// An environment variable, if the program may see it.
    pub(crate) fn variable(&self, name: &str) -> Option<&str> {
        let variables = self.environment.as_ref()?;
        let (_, value) = variables.iter().find(|(key, _)| key == name)?;
        Some(value)
    }
}

impl Default for Config {
    fn default() -> Config {
        Config {
            max_heap: heap::default_max_heap(),
            stack_size: 8 << 20,
            gc_stress: false,
            replacements: None,
            after_initialiser: None,
            streams: Streams::default(),
            properties: Vec::new(),
            files: FileAccess::default(),
            environment: None,
        }
    }
}
