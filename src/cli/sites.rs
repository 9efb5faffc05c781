//! `dexlift call --call-sites`: every call of a method in a file, run with the arguments that it
//! has there.

use dexlift::Error;
use dexlift::tools::sites::{self, Answer, FoundCall};
use dexlift::tools::{Argument, Caller, Json, escape};

use crate::output::{CommandResult, Progress, counted, note, status};
use crate::results;

pub(super) fn run(
    caller: &mut Caller,
    method: &str,
    this: Option<Argument>,
    as_json: bool,
) -> CommandResult {
    let mut searching = Progress::new("classes searched");
    let sites = sites::find(caller, method, &mut |classes| searching.show(classes))?;
    drop(searching);

    let mut progress = Progress::new("call sites");
    let mut answered = 0;
    let mut failed = 0;
    let mut unresolved = 0;
    for (done, site) in sites.iter().enumerate() {
        progress.show_of(done, sites.len());
        let answer = site.answer(caller, this.as_ref());
        match answer {
            Answer::Called { result: Ok(_), .. } => answered += 1,
            Answer::Called { result: Err(_), .. } => failed += 1,
            Answer::Unresolved(_) => unresolved += 1,
        }
        if as_json {
            progress.print(json(site, answer))?;
        } else {
            progress.print(text(site, answer))?;
        }
    }
    drop(progress);
    let all = counted(sites.len(), "call site");
    note(&format!(
        "{all}: {answered} answered, {failed} failed, {unresolved} unresolved"
    ));
    Ok(status::of_check(failed == 0))
}

fn json(site: &FoundCall, answer: Answer) -> Json {
    let mut members = vec![
        ("caller", Json::from(&site.caller)),
        ("offset", Json::number(site.offset)),
    ];
    if let Some(line) = site.line() {
        members.push(("line", Json::number(line)));
    }
    match answer {
        Answer::Unresolved(reason) => members.push(("unresolved", reason.into())),
        Answer::Called { args, result } => {
            if let Some(args) = args {
                members.push(("args", args));
            }
            members.extend(results::answer(&result));
        }
    }
    Json::object(members)
}

fn text(site: &FoundCall, answer: Answer) -> String {
    let outcome = match answer {
        Answer::Unresolved(reason) => format!("unresolved: {reason}"),
        Answer::Called { result, .. } => match result {
            Ok(result) => result.to_string(),
            Err(Error::Exception(exception)) => format!("threw {exception}"),
            Err(error) => format!("failed: {}", escape(&error.to_string())),
        },
    };
    format!("{}\t0x{:04x}\t{outcome}", site.caller, site.offset)
}
