//! All that one call shows of itself.

use std::io::{self, Write};
use std::sync::Arc;

use parking_lot::Mutex;

use super::confinement::Cut;
use super::snapshot::{Mismatch, Snapshot};
use crate::tools::presentation;

/// The bytes that are kept from each end of what a call writes to a stream.
const KEPT_BYTES: usize = 16 << 10;
const MAX_SHOWN: usize = 300;

/// How a call ended.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Completion {
    Returned,
    Threw,
    /// Making its arguments threw, so it was not made.
    NotMade,
    Stopped(Cut),
}

pub(super) struct Observation {
    pub completion: Completion,
    /// The result or the exception, then the arguments and some static fields.
    pub snapshot: Snapshot,
    pub output: Written,
    pub errors: Written,
    pub ran_compiled_code: bool,
    /// Whether it asked for a clock or for chance, or started a thread.
    pub is_unpredictable: bool,
}

impl Observation {
    pub fn compare(&self, other: &Observation) -> Option<Mismatch> {
        if self.completion != other.completion {
            return Some(Mismatch {
                place: "how it ends".into(),
                expected: self.ending(),
                actual: other.ending(),
            });
        }
        self.snapshot
            .compare(&other.snapshot)
            .or_else(|| self.output.compare(&other.output, "standard output"))
            .or_else(|| self.errors.compare(&other.errors, "standard error"))
    }

    pub fn ending(&self) -> String {
        match self.completion {
            Completion::Returned => format!("returns {}", self.snapshot.describe(0)),
            Completion::Threw => format!("throws {}", self.snapshot.describe(0)),
            Completion::NotMade => "making its arguments throws".into(),
            Completion::Stopped(Cut::OutOfSteps) => "does not end".into(),
            Completion::Stopped(Cut::Exhausted) => "runs out of stack or heap".into(),
            Completion::Stopped(Cut::Waited) => "waits".into(),
            Completion::Stopped(Cut::Exited(status)) => format!("exits with status {status}"),
        }
    }
}

/// What has been written to a stream: its length, and the bytes at each end.
#[derive(Default, PartialEq)]
pub(super) struct Written {
    length: usize,
    /// Everything, or else the first and the last [`KEPT_BYTES`].
    kept: Vec<u8>,
}

impl Written {
    pub fn text(&self) -> String {
        String::from_utf8_lossy(&self.kept).into_owned()
    }

    fn compare(&self, other: &Written, place: &str) -> Option<Mismatch> {
        if self == other {
            return None;
        }
        let common = self
            .kept
            .iter()
            .zip(&other.kept)
            .take_while(|(a, b)| a == b);
        let start = common.count().saturating_sub(MAX_SHOWN / 4);
        let show = |written: &Written| {
            let text = String::from_utf8_lossy(&written.kept[start..]).into_owned();
            let shown = presentation::shortened(text, MAX_SHOWN);
            format!("{shown} (of {} bytes)", written.length)
        };
        Some(Mismatch {
            place: place.into(),
            expected: show(self),
            actual: show(other),
        })
    }
}

/// Stands in for a VM's standard output or error.
#[derive(Clone, Default)]
pub(super) struct Capture(Arc<Mutex<Written>>);

impl Capture {
    /// What has been written since this was last called.
    pub fn take(&self) -> Written {
        std::mem::take(&mut self.0.lock())
    }
}

impl Write for Capture {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut written = self.0.lock();
        written.length += bytes.len();
        written.kept.extend(bytes);
        let tail_start = written.kept.len().saturating_sub(KEPT_BYTES);
        if tail_start > KEPT_BYTES {
            written.kept.drain(KEPT_BYTES..tail_start);
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
