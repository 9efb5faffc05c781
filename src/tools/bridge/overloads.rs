//! Choosing the overload that a host's arguments fit best.
//!
//! The one whose parameters are nearest to the arguments in sum is taken. Of several that are as
//! near, it is the most specific, as in Java. Trailing arguments are gathered for a method of
//! variable arity only if nothing fits without that.

use std::borrow::Cow;

use dex_format::text::escape;
use dex_format::unit::flags;
use dex_runtime::{MethodRef, Thread};

use super::fitting::{Distance, Fitter};
use super::{Call, Given};
use crate::error::Failure;
use crate::invocation::{passed_types, takes_receiver};
use crate::{Error, Value, suggestions};

/// A method, with one argument for each type that is passed to it.
struct Candidate<'a> {
    method: MethodRef,
    args: Cow<'a, [Given]>,
}

/// The method that a call means, and its arguments.
pub(super) fn resolve(
    thread: &Thread,
    methods: &[MethodRef],
    call: &Call,
) -> Result<(MethodRef, Vec<Value>), Failure> {
    let mut candidates = Vec::new();
    let mut gathering = Vec::new();
    for &method in methods {
        let args = arguments_for(method, call);
        if args.len() == passed_types(method).count() {
            let args = Cow::Borrowed(args);
            candidates.push(Candidate { method, args });
        }
        gathering.extend(with_gathered_tail(method, args));
    }
    let chosen = match (&candidates[..], &gathering[..]) {
        ([], []) => return Err(wrong_count(methods, call).into()),
        ([only], []) | ([], [only]) => only,
        _ => match nearest(thread, &candidates)? {
            Some(chosen) => chosen,
            None => nearest(thread, &gathering)?
                .ok_or_else(|| none_fits(thread, methods, &candidates))?,
        },
    };
    Ok((chosen.method, chosen.values(thread)?))
}

/// A static method that was taken from an object does not get that object.
fn arguments_for<'a>(method: MethodRef, call: &Call<'a>) -> &'a [Given] {
    if call.is_bound && !takes_receiver(method) {
        &call.args[1..]
    } else {
        call.args
    }
}

fn with_gathered_tail(method: MethodRef, args: &[Given]) -> Option<Candidate<'static>> {
    if method.flags & flags::VARARGS == 0 {
        return None;
    }
    let fixed = passed_types(method).count().checked_sub(1)?;
    let (head, tail) = args.split_at_checked(fixed)?;
    let mut args = head.to_vec();
    args.push(Given::List(tail.to_vec()));
    let args = Cow::Owned(args);
    Some(Candidate { method, args })
}

fn wrong_count(methods: &[MethodRef], call: &Call) -> Error {
    let written = call.args.len() - usize::from(call.is_bound);
    suggestions::wrong_count(methods, written, |method| {
        let is_receiver_implied = call.is_bound && takes_receiver(method);
        passed_types(method).count() - usize::from(is_receiver_implied)
    })
}

/// The error for a call that fits no overload. If the size of a number is to blame, it says so.
fn none_fits(thread: &Thread, methods: &[MethodRef], candidates: &[Candidate]) -> Error {
    for candidate in candidates.iter().rev() {
        if let Err(Failure::Host(error @ Error::Range(_))) = candidate.values(thread) {
            return error;
        }
        thread.take_exception();
    }
    suggestions::none_fits(methods)
}

/// The best of those that fit, if any does.
fn nearest<'c, 'a>(
    thread: &Thread,
    candidates: &'c [Candidate<'a>],
) -> Result<Option<&'c Candidate<'a>>, Error> {
    let mut least = Distance::MAX;
    let mut best = Vec::new();
    for candidate in candidates {
        let Some(distance) = candidate.distance(thread) else {
            continue;
        };
        if distance < least {
            least = distance;
            best.clear();
        }
        if distance == least {
            best.push(candidate);
        }
    }
    if best.len() <= 1 {
        return Ok(best.pop());
    }
    let mut most_specific = best.clone();
    most_specific.retain(|one| best.iter().all(|other| one.is_within(thread, other)));
    match most_specific[..] {
        [only] => Ok(Some(only)),
        _ => {
            let methods: Vec<MethodRef> = best.iter().map(|tied| tied.method).collect();
            Err(suggestions::ambiguous(&methods))
        }
    }
}

impl Candidate<'_> {
    fn fitter<'t>(&self, thread: &'t Thread) -> Fitter<'t> {
        Fitter::new(thread, self.method.class().loader)
    }

    fn distance(&self, thread: &Thread) -> Option<Distance> {
        let fitter = self.fitter(thread);
        let pairs = passed_types(self.method).zip(self.args.iter());
        pairs.map(|(ty, given)| fitter.distance(ty, given)).sum()
    }

    /// Whether the other takes all that this does.
    fn is_within(&self, thread: &Thread, other: &Candidate) -> bool {
        let fitter = self.fitter(thread);
        let mut pairs = passed_types(self.method).zip(passed_types(other.method));
        pairs.all(|(own, others)| fitter.is_subtype(own, others))
    }

    fn values(&self, thread: &Thread) -> Result<Vec<Value>, Failure> {
        let fitter = self.fitter(thread);
        let mut values = Vec::with_capacity(self.args.len());
        for (ty, given) in passed_types(self.method).zip(self.args.iter()) {
            match fitter.convert(ty, given) {
                Ok(value) => values.push(value),
                Err(Failure::Host(error)) => return Err(self.blame(values.len(), error).into()),
                Err(Failure::Thrown) => return Err(Failure::Thrown),
            }
        }
        Ok(values)
    }

    /// Adds to an error which argument it is about.
    fn blame(&self, position: usize, error: Error) -> Error {
        let argument = match (takes_receiver(self.method), position) {
            (true, 0) => "the receiver".to_owned(),
            (true, _) => format!("argument {position}"),
            (false, _) => format!("argument {}", position + 1),
        };
        let message = format!("{}: {argument}: {error}", self.method);
        let message = escape(&message).to_string();
        match error {
            Error::Range(_) => Error::Range(message),
            _ => Error::Argument(message),
        }
    }
}
