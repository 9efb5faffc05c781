//! The native methods of the core and of the JDK's library: one file for each area, each with a
//! table.
//!
//! By convention `t` is the calling thread. A native that allocates reads its references from
//! [`Args`] again afterwards, since they may have moved.

mod android;
mod apk;
mod args;
mod bulk;
pub mod caller;
mod class;
mod decimal;
pub mod direct;
pub mod intrinsic;
mod jdk;
pub mod math;
mod object;
pub(crate) mod reflect;
mod results;
mod streams;
mod system;
mod table;

mod thread;
pub(crate) mod throwable;
mod unicode;

use std::cell::Cell;
use std::sync::Arc;

use dex_format::unit::flags;

pub(crate) use self::apk::{ChosenPackage, manifest_target_sdk};
pub use self::args::Args;
pub(crate) use self::jdk::ZipStream;
use self::table::{Methods, NativeTable};
use crate::class::mirror;
use crate::execution::throw;
use crate::object::monitor;
use crate::{JResult, MethodRef, Thread, Value};

/// The tables of the areas that are one file each.
const AREAS: &[NativeTable] = &[
    android::NATIVES,
    apk::NATIVES,
    class::NATIVES,
    decimal::NATIVES,
    math::NATIVES,
    object::NATIVES,
    streams::NATIVES,
    system::NATIVES,
    thread::NATIVES,
    throwable::NATIVES,
    unicode::NATIVES,
];

/// A native method of our own.
pub type NativeFn = fn(&Thread, Args) -> JResult<Value>;
/// A native method of the host's.
pub type HostFn = dyn Fn(&Thread, Args) -> JResult<Value> + Send + Sync;

/// Rust code that runs for a Java method.
#[derive(Clone)]
pub enum Native {
    /// From a table here.
    BuiltIn(NativeFn),
    /// From the host.
    Host(Arc<HostFn>),
}

/// Only library classes get these, so an application cannot reach one by declaring a class of the
/// same name.
fn find(method: MethodRef) -> Option<NativeFn> {
    let class = method.class();
    if !class.is_library() {
        return None;
    }
    table::find(class.descriptor, method.name, method.signature)
}

/// Runs a method for which [`Method::is_native`](crate::Method::is_native) holds.
#[inline]
pub fn call(thread: &Thread, method: MethodRef, args: &[Value]) -> JResult<Value> {
    let native = match method.native.get() {
        Some(native) => native,
        None => bind(thread, method)?,
    };
    thread.with_arguments(method, args, |values| {
        let args = Args { method, values };
        let run = || match native {
            Native::BuiltIn(function) => function(thread, args),
            Native::Host(function) => function(thread, args),
        };
        // What the host puts in place of a method with code does not take that method's lock.
        if method.flags & flags::SYNCHRONIZED == 0 || method.has_code() {
            run()
        } else {
            run_locked(thread, args, &run)
        }
    })
}

/// Runs one of our own natives on the arguments in the transfer area. `None`, with nothing done,
/// unless it has run before and takes no lock.
#[inline]
pub fn try_call_transferred(thread: &Thread, method: MethodRef) -> Option<JResult<Value>> {
    let &Native::BuiltIn(function) = method.native.get()? else {
        return None;
    };
    if method.flags & flags::SYNCHRONIZED != 0 {
        return None;
    }
    let slots = &thread.transfer()[..method.parameters().len()];
    let run = || {
        thread.check_stack()?;
        let args = slots.iter().map(Cell::get);
        thread.with_values(method, args, |values| {
            function(thread, Args { method, values })
        })
    };
    Some(run())
}

/// Runs one of our own natives that neither allocates, blocks nor throws, on the arguments in
/// the transfer area.
///
/// # Panics
///
/// If the method is not such a native.
#[inline]
pub fn call_leaf(thread: &Thread, method: MethodRef) -> Value {
    let native = method
        .native
        .get_or_init(|| Native::BuiltIn(find(method).expect("a native of ours")));
    let Native::BuiltIn(function) = native else {
        panic!("{method} is the host's")
    };
    let values = thread.transfer();
    function(thread, Args { method, values }).expect("a leaf does not throw")
}

#[cold]
fn bind(thread: &Thread, method: MethodRef) -> JResult<&'static Native> {
    let Some(function) = find(method) else {
        let message = format!("No implementation found for {}", method.pretty_name());
        return Err(throw::new(
            thread,
            "java/lang/UnsatisfiedLinkError",
            message,
        ));
    };
    Ok(method.native.get_or_init(|| Native::BuiltIn(function)))
}

#[cold]
fn run_locked(thread: &Thread, args: Args, run: &dyn Fn() -> JResult<Value>) -> JResult<Value> {
    let lock = if args.method.is_static() {
        mirror::of(thread, args.method.class())?
    } else {
        args.object(0)
    };
    let lock = thread.root(lock);
    monitor::enter(thread, lock.get())?;
    let result = run();
    monitor::exit(thread, lock.get()).and(result)
}
