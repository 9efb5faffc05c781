//! `dexlift call --call-sites`: every call of a method in a file, run with the arguments that it
//! has there.

use std::ops::ControlFlow;

use dexlift::Error;
use dexlift::tools::sites::{self, Answer, FoundCall, Step};
use dexlift::tools::{Argument, Caller, Json, escape};

use crate::cli::output::{CommandResult, Progress, counted, note, status};
use crate::cli::results;

pub(super) fn run(
    caller: &mut Caller,
    method: &str,
    this: Option<Argument>,
    as_json: bool,
) -> CommandResult {
    let mut progress = Progress::new("call sites");
    let mut answered = 0;
    let mut failed = 0;
    let mut unresolved = 0;
    let mut written = Ok(());
    let searched = sites::calls_of(caller, method, this.as_ref(), &mut |step| {
        let site = match step {
            Step::Searched(classes) => {
                progress.show(format_args!("{classes} classes searched"));
                return ControlFlow::Continue(());
            }
            Step::Found(site, done, total) => {
                progress.show(format_args!("{done} of {total} callers run"));
                site
            }
        };
        match site.answer {
            Answer::Called { result: Ok(_), .. } => answered += 1,
            Answer::Called { result: Err(_), .. } => failed += 1,
            Answer::Unresolved(_) => unresolved += 1,
        }
        written = match as_json {
            true => progress.print(json(site)),
            false => progress.print(text(site)),
        };
        match written {
            Ok(()) => ControlFlow::Continue(()),
            Err(_) => ControlFlow::Break(()),
        }
    });
    drop(progress);
    written?;
    searched?;
    let all = counted(answered + failed + unresolved, "call site");
    note(&format!(
        "{all}: {answered} answered, {failed} failed, {unresolved} unresolved"
    ));
    Ok(status::of_check(failed == 0))
}

fn json(site: FoundCall) -> Json {
    let mut members = vec![
        ("caller", Json::from(&site.caller)),
        ("offset", Json::number(site.offset)),
    ];
    if let Some(line) = site.line {
        members.push(("line", Json::number(line)));
    }
    match site.answer {
        Answer::Unresolved(reason) => members.push(("unresolved", reason.into())),
        Answer::Called { args, result } => {
            members.push(("args", args));
            members.extend(results::answer(&result));
        }
    }
    Json::object(members)
}

fn text(site: FoundCall) -> String {
    let outcome = match site.answer {
        Answer::Unresolved(reason) => format!("unresolved: {}", escape(&reason)),
        Answer::Called { result, .. } => match result {
            Ok(result) => result.to_string(),
            Err(Error::Exception(exception)) => format!("threw {exception}"),
            Err(error) => format!("failed: {}", escape(&error.to_string())),
        },
    };
    format!("{}\t0x{:04x}\t{outcome}", site.caller, site.offset)
}
