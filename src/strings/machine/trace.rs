//! Printing the calls that the machine makes, in the form that `--trace` has elsewhere.

use dex_format::text::escape;
use dex_runtime::Basic;
use dex_runtime::host::stdio::{self, Channel};

use super::{Call, Datum, Machine, Outcome};

/// Calls deeper than this are not indented further.
const MAX_INDENT: usize = 40;

impl Machine<'_> {
    pub(super) fn trace_call(self, call: &Call) {
        if self.world.settings.trace.is_some() {
            let passed = call.args.iter().zip(call.callee.parameters());
            let passed = passed.skip(call.callee.is_constructor().into());
            let shown: Vec<String> = passed.map(|(arg, &ty)| self.shown(ty, arg)).collect();
            self.say("->", call, &format!("({})", shown.join(", ")));
        }
    }

    pub(super) fn trace_outcome(self, call: &Call, outcome: &Outcome) {
        if self.world.settings.trace.is_none() {
            return;
        }
        let ending = match (outcome, outcome.result()) {
            (_, Some(result)) if call.callee.is_constructor() || result.why().is_some() => {
                format!(" = {}", self.shown(Basic::Object, result))
            }
            (_, Some(_)) if call.callee.result == Basic::Void => String::new(),
            (_, Some(result)) => format!(" = {}", self.shown(call.callee.result, result)),
            (Outcome::Threw(exception), _) => format!(" is {}", self.describe(exception)),
            _ => " exited".into(),
        };
        self.say("<-", call, &ending);
    }

    fn shown(self, ty: Basic, datum: &Datum) -> String {
        match (self.doubt_about(datum), self.world.settings.trace) {
            (Some(why), _) => format!("<depends on {why}>"),
            (None, Some(show)) => show(&self.value(ty, datum)),
            (None, None) => String::new(),
        }
    }

    fn say(self, arrow: &str, call: &Call, rest: &str) {
        let depth = usize::from(self.world.depth.get().saturating_sub(1));
        let indent = "  ".repeat(depth.min(MAX_INDENT));
        let class = call.callee.class().pretty_name();
        let text = format!("{arrow} {class}.{}{rest}", call.callee.name);
        let line = format!("{indent}{}\n", escape(&text));
        // A failure means that the thread has been told to stop, which the next step sees.
        let _ = stdio::write(self.thread, Channel::Error, line.as_bytes());
    }
}
