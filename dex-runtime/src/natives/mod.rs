//! The native methods of the core and of the JDK's library: one file for each area, each with a
//! table.

mod android;
mod caller;
mod class;
mod decimal;
mod jdk;
pub mod math;
mod object;
pub(crate) mod reflect;
mod streams;
mod system;
mod text;
mod thread;
mod throwable;
mod unicode;

use std::cell::Cell;
use std::sync::Arc;

use dex_format::unit::flags;

pub(crate) use self::jdk::ZipStream;
use crate::{JResult, MethodRef, Ref, Thread, Value};

/// Every area's table.
const AREAS: &[Table] = &[
    android::NATIVES,
    class::NATIVES,
    decimal::NATIVES,
    math::NATIVES,
    object::NATIVES,
    streams::NATIVES,
    system::NATIVES,
    text::NATIVES,
    thread::NATIVES,
    throwable::NATIVES,
    unicode::NATIVES,
];

/// Classes, named with slashes, and their natives. A method is its name, followed by its signature
/// if it is overloaded. `|` separates classes or methods that share an entry, and the method `*` is
/// any that no earlier entry names.
type Table = &'static [(&'static str, &'static [(&'static str, NativeFn)])];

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

/// The arguments of a native, one for each parameter (a `long` or `double` too), the receiver
/// first.
///
/// The collector keeps them up to date, so reading a reference again after an allocation gives
/// where it is now.
#[derive(Clone, Copy)]
pub struct Args<'a> {
    /// The method that was called.
    pub method: MethodRef,
    values: &'a [Cell<Value>],
}

#[allow(missing_docs)]
impl Args<'_> {
    #[inline]
    pub fn value(&self, index: usize) -> Value {
        self.values[index].get()
    }

    /// All of them, as they are now.
    pub fn values(&self) -> Vec<Value> {
        self.values.iter().map(Cell::get).collect()
    }

    /// An `int`, or anything narrower.
    #[inline]
    pub fn int(&self, index: usize) -> i32 {
        self.value(index).int()
    }

    #[inline]
    pub fn long(&self, index: usize) -> i64 {
        self.value(index).long()
    }

    #[inline]
    pub fn float(&self, index: usize) -> f32 {
        self.value(index).float()
    }

    #[inline]
    pub fn double(&self, index: usize) -> f64 {
        self.value(index).double()
    }

    #[inline]
    pub fn boolean(&self, index: usize) -> bool {
        self.value(index).boolean()
    }

    /// A reference, which may be null.
    #[inline]
    pub fn object(&self, index: usize) -> Ref {
        self.value(index).object()
    }

    /// A reference; `NullPointerException` if it is null.
    #[inline]
    pub fn non_null(&self, thread: &Thread, index: usize) -> JResult<Ref> {
        let object = self.object(index);
        if object.is_null() {
            Err(thread.throw_bare("java/lang/NullPointerException"))
        } else {
            Ok(object)
        }
    }

    /// The text of a string; `NullPointerException` if it is null.
    pub fn text(&self, thread: &Thread, index: usize) -> JResult<String> {
        Ok(thread.string_text(self.non_null(thread, index)?))
    }
}

/// Only library classes get these, so an application cannot reach one by declaring a class of the
/// same name.
fn find(method: MethodRef) -> Option<NativeFn> {
    let class = Some(method.class())
        .filter(|class| class.is_library())?
        .descriptor;
    let tables = AREAS
        .iter()
        .chain(jdk::AREAS)
        .chain(reflect::AREAS)
        .copied()
        .flatten();
    let classes = tables.filter(|(names, _)| {
        names
            .split('|')
            .any(|name| name == &class[1..class.len() - 1])
    });
    let is_named = |key: &str| {
        key.strip_prefix(method.name)
            .is_some_and(|rest| rest.is_empty() || rest == method.signature)
    };
    let matches = |keys: &str| keys == "*" || keys.split('|').any(is_named);
    classes
        .flat_map(|(_, methods)| *methods)
        .find(|(key, _)| matches(key))
        .map(|&(_, function)| function)
}

impl Thread {
    /// Runs a method for which [`Method::is_native`](crate::Method::is_native) holds.
    #[inline]
    pub fn call_native(&self, method: MethodRef, args: &[Value]) -> JResult<Value> {
        let native = method
            .native
            .get()
            .map_or_else(|| self.bind_native(method), Ok)?;
        self.with_arguments(method, args, |values| {
            let args = Args { method, values };
            let run = || match native {
                Native::BuiltIn(function) => function(self, args),
                Native::Host(function) => function(self, args),
            };
            if method.flags & flags::SYNCHRONIZED == 0 || method.has_code() {
                run()
            } else {
                self.run_locked(args, &run)
            }
        })
    }

    /// Runs one of our own natives that neither allocates, blocks nor throws, on the arguments in
    /// the transfer area.
    ///
    /// # Panics
    ///
    /// If the method is not such a native.
    #[inline]
    pub fn call_leaf(&self, method: MethodRef) -> Value {
        let native = method
            .native
            .get_or_init(|| Native::BuiltIn(find(method).expect("a native of ours")));
        let Native::BuiltIn(function) = native else {
            panic!("{method} is the host's")
        };
        function(
            self,
            Args {
                method,
                values: self.transfer(),
            },
        )
        .expect("a leaf does not throw")
    }

    #[cold]
    fn bind_native(&self, method: MethodRef) -> JResult<&'static Native> {
        let Some(function) = find(method) else {
            let message = format!("No implementation found for {}", method.pretty_name());
            return Err(self.throw("java/lang/UnsatisfiedLinkError", message));
        };
        Ok(method.native.get_or_init(|| Native::BuiltIn(function)))
    }

    #[cold]
    fn run_locked(&self, args: Args, run: &dyn Fn() -> JResult<Value>) -> JResult<Value> {
        let lock = self.root(if args.method.is_static() {
            self.mirror(args.method.class())?
        } else {
            args.object(0)
        });
        self.monitor_enter(lock.get())?;
        let result = run();
        self.monitor_exit(lock.get()).and(result)
    }
}
