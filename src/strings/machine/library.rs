//! Having the VM run the class library, and what the user has put in place of methods.

use std::rc::Rc;

use dex_format::descriptor::pretty;
use dex_format::ir::Pc;
use dex_runtime::class::{CallTarget, init, load, mirror};
use dex_runtime::dynamic::{self, Linked};
use dex_runtime::execution::call;
use dex_runtime::execution::throw;
use dex_runtime::{Basic, JResult, MethodRef, Ref, Thread, Value as Bits};
use rustc_hash::FxHashMap;

use super::bounds::Unknown;
use super::calls::{Link, absent, remember};
use super::datum::{Absent, Cause, Datum, Disguise, Tag, Why};
use super::heap::Kind;
use super::paths::Frame;
use super::rules::{self, Rule};
use super::{Machine, Outcome, Step, Stop, Text};
use crate::marshal;
use crate::strings::code::{fields, habits};

const ACTIVITY_THREAD: &str = "Landroid/app/ActivityThread;";

/// What has been worked out once.
#[derive(Default)]
pub(super) struct Memo {
    methods: FxHashMap<MethodRef, Facts>,
    written_preferences: Option<Option<Vec<Text>>>,
}

#[derive(Clone, Copy)]
struct Facts {
    is_replaced: bool,
    is_sprawling: bool,
    rule: Rule,
    /// A bit for each argument that it may change, or keep and change later.
    written: u32,
}

fn short_name(class: &str, name: &str) -> String {
    format!("{}.{name}", pretty(class))
}

/// Keeps the VM from making the app's own `Application`. That would be done once, by whichever site
/// first asked, and so the results would depend on their order.
pub(crate) fn use_plain_application(thread: &Thread) -> JResult<()> {
    let constructor = load::core_method(thread, rules::APPLICATION, "<init>", "()V")?;
    let application = thread.root(call::construct(thread, constructor, &[])?);
    let holder = load::class(thread, thread.vm.boot_loader(), ACTIVITY_THREAD)?;
    init::ensure_initialised(thread, holder)?;
    let field = |name| holder.field_named(name).expect("the core declares it");
    let memory = thread.memory;
    let current = memory
        .get_field(Ref::NULL, field("sCurrentActivityThread"))
        .object();
    memory.set_field(current, field("mInitialApplication"), application.value());
    Ok(())
}

impl Machine<'_> {
    fn facts(self, method: MethodRef) -> Facts {
        let find = || {
            let class = method.class().descriptor;
            let is_written = |&position: &usize| rules::writes(class, method.name, position);
            let is_replaced = self.world.settings.replaced.contains(method);
            let index = &self.world.index;
            let indexed = index.id_of_method(method).filter(|_| !is_replaced);
            Facts {
                is_replaced,
                is_sprawling: indexed.is_some_and(|id| self.world.decoders.is_sprawling(index, id)),
                rule: rules::of_method(&self.world.settings, class, method.name, method.signature),
                written: (0..32)
                    .filter(is_written)
                    .map(|position| 1 << position)
                    .sum(),
            }
        };
        *self
            .world
            .library
            .borrow_mut()
            .methods
            .entry(method)
            .or_insert_with(find)
    }

    pub(super) fn is_replaced(self, method: MethodRef) -> bool {
        self.facts(method).is_replaced
    }

    pub(super) fn is_sprawling(self, method: MethodRef) -> bool {
        self.facts(method).is_sprawling
    }

    /// Runs Java code in the VM. The inner error is something outside that it turned out to need.
    fn in_vm<T>(self, work: impl FnOnce() -> JResult<T>) -> (JResult<T>, Option<Why>) {
        let outer = self.world.sensed.take();
        let result = work();
        (result, self.world.sensed.replace(outer))
    }

    /// Links an instruction that deals in method handles.
    pub(super) fn link(self, frame: &Frame, pc: Pc) -> Step<Result<Linked, Why>> {
        let link = || {
            let (linked, sensed) = self.in_vm(|| dynamic::link(self.thread, frame.method, pc));
            Ok(match (linked, sensed) {
                (Ok(linked), None) => Ok(linked),
                (Ok(_), Some(why)) => Err(why),
                (Err(_), sensed) => Err(sensed.unwrap_or(self.take_fault(None)?)),
            })
        };
        self.hosting(frame.method, pc, || self.timed(link))
    }

    pub(super) fn call_replaced(self, callee: MethodRef, args: &[Datum]) -> Step<Outcome> {
        let class = callee.class().descriptor;
        let mut natives = self.world.settings.natives.iter();
        let is_closure =
            natives.any(|it| it.matches(callee.name, callee.signature) && it.is_of(class));
        // A closure is given null for a receiver that is not known. The VM locks that of a native.
        let is_locked = callee.flags & dex_format::unit::flags::SYNCHRONIZED != 0;
        let receivers = usize::from(!callee.is_static());
        for (position, arg) in args.iter().enumerate() {
            let is_needed = if position < receivers {
                is_locked
            } else {
                is_closure
            };
            let surveyed = if is_needed {
                self.heap().survey(arg, true)
            } else {
                Ok(())
            };
            if let Err(why) = surveyed {
                return Ok(self.skip(Some(callee), args, why));
            }
        }
        self.run_in_vm(callee, args, 0)
    }

    /// What a call comes to if the rules say that it is not to be run.
    fn by_rule(self, rule: Rule, class: &str, name: &str, args: &[Datum]) -> Option<Outcome> {
        let cause = |make: fn(String) -> Cause| Rc::new(make(short_name(class, name)));
        Some(match rule {
            Rule::Run => return None,
            Rule::Varies(make, range) => {
                Outcome::Returned(Datum::Unknown(Unknown::within(cause(make), range).into()))
            }
            Rule::Exits => {
                let status = args
                    .last()
                    .map_or(0, |status| self.heap().bits(status).int());
                Outcome::Ended(Cause::Exit(status).into())
            }
            Rule::Refused(make) => {
                let why = cause(make);
                self.skip_library(class, name, args, &why);
                Outcome::skipped(why)
            }
        })
    }

    /// A call of a method that cannot be linked.
    pub(super) fn call_missing(self, link: &Link, args: &[Datum], why: Why) -> Outcome {
        let rule = rules::of_method(&self.world.settings, link.class, link.name, link.signature);
        if matches!(rule, Rule::Varies(..) | Rule::Exits)
            && let Some(outcome) = self.by_rule(rule, link.class, link.name, args)
        {
            return outcome;
        }
        if self
            .world
            .index
            .method_named(link.class, link.name, link.signature)
            .is_some()
        {
            return self.skip(None, args, why);
        }
        self.skip_library(link.class, link.name, args, &why);
        Outcome::skipped(why)
    }

    pub(super) fn skip_library(self, class: &str, name: &str, args: &[Datum], why: &Why) {
        let mut may_call_back = rules::runs_callbacks(class);
        for (position, arg) in args.iter().enumerate() {
            if rules::writes(class, name, position) {
                may_call_back |= arg
                    .id()
                    .is_some_and(|id| !self.heap()[id].class.is_library());
                self.spoil(arg, why);
            }
        }
        if may_call_back {
            self.end_assignments(why);
        }
    }

    pub(super) fn call_library(self, callee: MethodRef, args: &[Datum]) -> Step<Outcome> {
        let class = callee.class().descriptor;
        let facts = self.facts(callee);
        if let Some(outcome) = self.by_rule(facts.rule, class, callee.name, args) {
            return Ok(outcome);
        }
        if let Some(result) = self.shortcut(callee, args)? {
            return Ok(Outcome::Returned(result));
        }
        let mut args = args.to_vec();
        for (position, ty) in marshal::argument_types(callee).enumerate() {
            if args[position].why().is_some() && ty == rules::CONTEXT {
                args[position] = self.context()?;
            }
            let is_written = facts.written >> position.min(31) & 1 != 0;
            let surveyed = self.heap().survey(&args[position], is_written);
            if let Err(why) = surveyed {
                self.skip_library(class, callee.name, &args, &why);
                let range = rules::range_regardless(callee, &args);
                let result = match range {
                    Some((0, 0)) => Datum::ZERO,
                    Some(range) => Datum::Unknown(Unknown::within(why.clone(), range).into()),
                    None => Datum::unknown(why.clone()),
                };
                return Ok(Outcome::Uncertain(result, why));
            }
        }
        if let Some(why) = self.setting_in_doubt(callee, &args) {
            return Ok(Outcome::Returned(Datum::unknown(why)));
        }
        self.run_in_vm(callee, &args, facts.written)
    }

    /// The result of a call that needs no code run, or not all of its arguments known.
    fn shortcut(self, callee: MethodRef, args: &[Datum]) -> Step<Option<Datum>> {
        let class = callee.class();
        let first = args.first().cloned().unwrap_or(Datum::ZERO);
        Ok(match (class.descriptor, callee.name) {
            ("Ljava/lang/Object;", "<init>") => Some(Datum::ZERO),
            ("Ljava/lang/Object;", "getClass") if let Datum::Object(id, tag) = first => {
                let own = self.heap()[id].class;
                if own.descriptor == rules::APPLICATION {
                    return Ok(Some(Datum::unknown(rules::own_application())));
                }
                let Ok(mirror) = mirror::of(self.thread, own) else {
                    return Err(Stop::Failed(self.take_fault(None)?));
                };
                Some(self.heap().datum(Basic::Object, mirror.into(), tag))
            }
            // Each string keeps its own history.
            ("Ljava/lang/String;", "intern") => Some(first),
            // A box of an unknown number is that number, bounds and all.
            (_, name)
                if first.why().is_some()
                    && let Some(field) = marshal::box_field(class) =>
            {
                let boxes = name == "valueOf" && callee.parameters() == [field.ty];
                let unboxes = name.ends_with("Value") && callee.result == field.ty;
                (boxes || unboxes).then_some(first)
            }
            _ => None,
        })
    }

    /// Why a property or a preference may be otherwise on a device than it is here.
    fn setting_in_doubt(self, callee: MethodRef, args: &[Datum]) -> Option<Why> {
        let class = callee.class();
        if class.descriptor == "Ljava/lang/System;" && callee.name == "getProperty" {
            let key = String::from_utf16_lossy(&self.text(&args[0])?);
            let is_given = self
                .world
                .settings
                .properties
                .iter()
                .any(|(it, _)| *it == key);
            let is_known = is_given || rules::FIXED_PROPERTIES.contains(&&*key);
            return (!is_known).then(|| Cause::Device(format!("the property {key}")).into());
        }
        let mut interfaces = class.all_interfaces.iter();
        if !interfaces.any(|it| it.descriptor == "Landroid/content/SharedPreferences;") {
            return None;
        }
        let key = args
            .get(1)
            .and_then(|key| self.text(key))
            .unwrap_or_default();
        let memo = &mut self.world.library.borrow_mut().written_preferences;
        let written = memo.get_or_insert_with(|| fields::written_preferences(&self.world.index));
        let is_written = written.as_ref().is_none_or(|keys| keys.contains(&key));
        let name = format!("the preference {}", String::from_utf16_lossy(&key));
        is_written.then(|| Cause::Device(name).into())
    }

    fn run_in_vm(self, callee: MethodRef, args: &[Datum], written: u32) -> Step<Outcome> {
        let class = callee.class().descriptor;
        let tag = self.tag_of_inputs(callee, args);
        let heap = self.heap();
        let bits: Vec<Bits> = args.iter().map(|arg| heap.bits(arg)).collect();
        drop(heap);
        let (result, mut sensed) = self.in_vm(|| match callee.class().is_library() {
            true => call::method(self.thread, callee, &bits),
            false => call::invoke(self.thread, callee, &bits),
        });
        sensed.take_if(|why| matches!(**why, Cause::Clock(_)) && rules::only_times_itself(class));
        let result = match (result, sensed) {
            (Ok(result), None) => result,
            (Err(_), None) => return self.thrown(args, Some(callee)),
            (_, Some(why)) if !self.thread.is_aborting() => {
                self.thread.take_exception();
                return Ok(match *why {
                    Cause::Exit(_) => Outcome::Ended(why),
                    _ => self.skip(Some(callee), args, why),
                });
            }
            _ => return Err(Stop::Aborted),
        };

        let mut heap = self.heap();
        let is_new = callee.result == Basic::Object && heap.find(result.object()).is_none();
        let result = heap.datum(callee.result, result, tag);
        for (position, arg) in args.iter().enumerate() {
            let is_made = position == 0 && callee.is_constructor();
            let is_written = written >> position.min(31) & 1 != 0;
            if let Some(id) = arg.id()
                && (is_made || (is_written && heap[id].kind != Kind::Fixed))
            {
                heap.add_tag(id, tag);
            }
        }
        if let Some(id) = result.id()
            && (is_new || heap[id].kind == Kind::Mutable)
        {
            heap.add_tag(id, tag);
        }
        drop(heap);
        self.after_library(callee, args, &result)?;
        Ok(Outcome::Returned(match result {
            Datum::Bits(..) if callee.result == Basic::Void => Datum::ZERO,
            Datum::Bits(bits, _) => Datum::Bits(bits, tag.at_least(Disguise::Assembled)),
            other => other,
        }))
    }

    /// The history of whatever a library method makes of its arguments.
    fn tag_of_inputs(self, callee: MethodRef, args: &[Datum]) -> Tag {
        let class = callee.class().descriptor;
        let depth = self.world.depth.get().saturating_sub(1);
        let mut tag = Tag::literal(depth);
        let heap = self.heap();
        // A string that is still to be constructed has nothing to read.
        let is_blank_string =
            callee.is_constructor() && callee.class() == self.thread.vm.known().string;
        for (arg, &ty) in args
            .iter()
            .zip(callee.parameters())
            .skip(is_blank_string.into())
        {
            tag = tag.with(arg.tag().source_only());
            let Some(id) = arg.id() else {
                let is_character = matches!(ty, Basic::Char | Basic::Byte);
                if is_character || rules::takes_characters_as_numbers(callee.name) {
                    tag = tag.with(arg.tag());
                }
                continue;
            };
            let mut trail = self.world.trail.borrow_mut();
            let is_revealed = heap[id].revealed_by.is_some();
            if !is_revealed {
                tag = tag.with(heap[id].notes.tag);
            } else if rules::reads_characters(callee.name) {
                remember(&mut trail.read, id);
            }
            let is_plain = is_revealed || heap[id].notes.tag.disguise == Disguise::None;
            if is_plain && heap.is_string(id) {
                remember(&mut trail.plain, id);
            }
        }
        // A pool that was decoded as a whole is cut up by numbers that the caller gives.
        let is_pool = |arg: &Datum| {
            let is_revealed = arg.id().is_some_and(|id| heap[id].revealed_by.is_some());
            is_revealed && arg.tag().source > tag.source
        };
        if habits::is_cipher(class, callee.name)
            || (callee.name == "substring" && is_pool(&args[0]))
        {
            tag.disguise = Disguise::Scrambled;
        } else if habits::is_rearrangement(class, callee.name) {
            tag = tag.at_least(Disguise::Assembled);
        } else if rules::is_digest(class, callee.name) {
            self.world.trail.borrow_mut().digests += 1;
            tag.disguise = Disguise::Assembled;
        } else if class.contains("Base64") && callee.name.starts_with("encode") {
            tag.disguise = Disguise::None;
        }
        tag
    }

    fn after_library(self, callee: MethodRef, args: &[Datum], result: &Datum) -> Step<()> {
        if matches!(callee.name, "add" | "put" | "set" | "putIfAbsent") {
            for arg in args {
                self.note_stored(arg);
            }
        }
        let Some(id) = result.id() else {
            return Ok(());
        };
        let mut heap = self.heap();
        if callee.name == "getStackTrace" && heap[id].class.is_array() {
            let why = Cause::Outside("the caller's own caller".into()).into();
            let length = heap.length(id);
            heap.touch(id);
            heap[id].notes.holes.insert(length, why);
        } else if callee.name == "forName" && heap[id].class == self.thread.vm.known().class {
            let class = mirror::class_of(self.thread, heap[id].address);
            drop(heap);
            if args.get(1).is_none_or(|initialises| !initialises.is_zero()) {
                self.use_class(class)?;
            }
        }
        Ok(())
    }

    /// The application's `Context`, which answers from the APK.
    fn context(self) -> Step<Datum> {
        let signature = "()Landroid/app/Application;";
        let getter = load::core_method(
            self.thread,
            ACTIVITY_THREAD,
            "currentApplication",
            signature,
        );
        let Ok(getter) = getter else {
            return Ok(Datum::unknown(self.take_fault(None)?));
        };
        let outcome = self.dispatch(getter, &[])?;
        let refused = || Datum::unknown(rules::own_application());
        Ok(outcome.result().cloned().unwrap_or_else(refused))
    }

    /// Any `Context` of an application says the same of its package. So for a call of one of
    /// Android's methods on a `Context` that is not known, this gives the application's own.
    pub(super) fn context_method(
        self,
        link: &Link,
        args: &mut [Datum],
    ) -> Step<Option<Result<CallTarget, Why>>> {
        if !link.has_receiver || !rules::is_of_any_context(link.name) {
            return Ok(None);
        }
        let index = &self.world.index;
        let last = index.ancestry(link.class).last();
        let foreign = last.map_or(Some(link.class), |class| index.classes[class].superclass);
        let is_overridden = index
            .method_named(link.class, link.name, link.signature)
            .is_some();
        if is_overridden || !foreign.is_some_and(rules::is_context) {
            return Ok(None);
        }
        let context = self.context()?;
        let Some(id) = context.id() else {
            return Ok(None);
        };
        let method = self.heap()[id].class.find_method(link.name, link.signature);
        let Some(method) = method.filter(|method| method.is_virtual()) else {
            return Ok(None);
        };
        args[0] = context;
        Ok(Some(Ok(CallTarget::Direct(method))))
    }

    /// What a call comes to that has left an exception pending.
    pub(super) fn thrown(self, args: &[Datum], callee: Option<MethodRef>) -> Step<Outcome> {
        Ok(match self.take_exception(callee.map(absent))? {
            Ok(exception) => Outcome::Threw(exception),
            Err(why) if why.is_exhaustion() => return Err(Stop::Failed(why)),
            Err(why) if callee.is_some() => self.skip(callee, args, why),
            Err(why) => Outcome::skipped(why),
        })
    }

    /// Takes the pending exception. If a device might not have thrown it, says why instead. `used`
    /// is the member that was being looked for.
    pub(super) fn take_exception(self, used: Option<Absent>) -> Step<Result<Datum, Why>> {
        let exception = self.thread.take_exception();
        if exception.is_null() || self.thread.is_aborting() {
            return Err(Stop::Aborted);
        }
        let datum = self
            .heap()
            .datum(Basic::Object, exception.into(), Tag::NONE);
        let class = self.thread.memory.class_of(exception);
        if !class.is_library() || rules::is_thrown_anywhere(class.descriptor) {
            return Ok(Ok(datum));
        }
        let message = self.message_of(&datum).unwrap_or_default();
        let missing = |class: String| {
            let same = used.clone().filter(|used| used.class == class);
            Cause::MissingClass(same.unwrap_or(Absent {
                class,
                member: None,
            }))
        };
        let unresolved = message.strip_prefix("Failed resolution of: ");
        let cause = match (class.descriptor, used.clone()) {
            ("Ljava/lang/OutOfMemoryError;", _) => Cause::Memory,
            ("Ljava/lang/StackOverflowError;", _) => Cause::Stack,
            (_, _) if let Some(descriptor) = unresolved => missing(descriptor.into()),
            ("Ljava/lang/ClassNotFoundException;", _) => {
                let name = message.split('"').nth(1).unwrap_or(&message);
                missing(format!("L{};", name.replace('.', "/")))
            }
            ("Ljava/lang/NoSuchMethodError;" | "Ljava/lang/NoSuchFieldError;", Some(used)) => {
                Cause::MissingMember(used)
            }
            _ => return Ok(Err(self.describe(&datum))),
        };
        Ok(Err(cause.into()))
    }

    /// The same, for one that an instruction has thrown. It was made with the instruction's frame
    /// off the VM's stack, and a handler may take a key from its trace.
    pub(super) fn take_own_exception(self, frame: &Frame, pc: Pc) -> Step<Result<Datum, Why>> {
        let thrown = self.take_exception(None)?;
        let throwable = self.thread.vm.known().throwable;
        if let Ok(exception) = &thrown
            && let Some(fill) =
                throwable.declared_method("fillInStackTrace", "()Ljava/lang/Throwable;")
        {
            let args = std::slice::from_ref(exception);
            self.hosting(frame.method, pc, || self.run_in_vm(fill, args, 0))?;
        }
        Ok(thrown)
    }

    /// The same, for an exception that no handler is to see.
    pub(super) fn take_fault(self, used: Option<Absent>) -> Step<Why> {
        Ok(match self.take_exception(used)? {
            Ok(exception) => self.describe(&exception),
            Err(why) => why,
        })
    }

    fn message_of(self, exception: &Datum) -> Option<String> {
        throw::message_of(self.thread, self.heap().bits(exception).object())
    }

    /// A known exception, as the reason that what follows it is not known.
    pub fn describe(self, exception: &Datum) -> Why {
        let Some(id) = exception.id() else {
            return Rc::new(Cause::Work);
        };
        let class = self.heap()[id].class.binary_name();
        Rc::new(Cause::Threw(class, self.message_of(exception)))
    }
}
