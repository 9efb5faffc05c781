//! Running a program's `main`, as a launcher does.

use dex_format::text::escape;
use dex_runtime::execution::call;
use dex_runtime::object::{arrays, strings};
use dex_runtime::{Halt, MethodRef, Thread};

use crate::error::Failure;
use crate::{Error, lookup, names};

pub(crate) const MAIN_SIGNATURE: &str = "([Ljava/lang/String;)V";

/// The `main` of a class.
pub(crate) fn main_method(thread: &Thread, class: &str) -> Result<MethodRef, Failure> {
    let class = lookup::class(thread, &names::descriptor(class))?;
    match class.find_method("main", MAIN_SIGNATURE) {
        Some(main) if main.is_static() => Ok(main),
        _ => {
            let name = class.pretty_name();
            let message = format!("{} has no static main(String[]) method", escape(&name));
            Err(Error::Lookup(message).into())
        }
    }
}

/// Runs a program to its end, and returns its exit status.
pub(crate) fn run(thread: &Thread, class: &str, args: &[&str]) -> Result<i32, Failure> {
    let main_threw = match call_main(thread, class, args) {
        Ok(()) => false,
        Err(Failure::Thrown) => true,
        Err(refusal) => return Err(refusal),
    };
    thread.dispatch_uncaught();
    let finished = thread.poll().and_then(|()| thread.finish_program());
    match thread.vm.halted() {
        Some(Halt::Exit(status)) => Ok(status),
        _ if thread.is_aborting() => Err(Failure::Thrown),
        _ => Ok(i32::from(main_threw || finished.is_err())),
    }
}

fn call_main(thread: &Thread, class: &str, args: &[&str]) -> Result<(), Failure> {
    let main = main_method(thread, class)?;
    let string = thread.vm.known().string;
    let array = arrays::of_objects(thread, string, args, |arg| strings::new(thread, arg))?;
    call::method(thread, main, &[array.into()])?;
    Ok(())
}
