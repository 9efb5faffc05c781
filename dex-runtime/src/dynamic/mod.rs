//! The four instructions that deal in method handles. Each links, once, to something that both
//! engines already know.

mod adapter;

use adapter::SITES;
use dex_format::descriptor::{parameters, return_type};
use dex_format::ir::{Insn, Pc};
use dex_format::unit::{
    CallSiteIdx, Constant, MethodHandleIdx, MethodHandleRef, MethodIdx, ProtoIdx, flags,
};

use crate::heap::RootCell;
use crate::synthetic::{OBJECT, Synthetic, Writer};
use crate::{Basic, JResult, Local, MethodRef, Ref, Thread, Value};

/// What such an instruction has been linked to.
#[derive(Clone, Copy, Debug)]
pub enum Linked {
    /// `invoke-polymorphic` and `invoke-custom`: a static method of an initialised class, whose
    /// parameters are the instruction's arguments. The engines check first that the receiver of an
    /// `invoke-polymorphic` is not null.
    Call(MethodRef),
    /// `const-method-handle` and `const-method-type`: the constant.
    Constant(RootCell),
}

/// The instructions of a VM that have been linked.
#[derive(Default)]
pub struct Sites(parking_lot::Mutex<rustc_hash::FxHashMap<(MethodRef, Pc), Linked>>);

impl Sites {
    /// What the instruction at `pc` is linked to, if it has run.
    pub fn linked(&self, method: MethodRef, pc: Pc) -> Option<Linked> {
        self.0.lock().get(&(method, pc)).copied()
    }
}

impl Thread {
    /// Links the instruction at `pc`, which may run Java code. Of threads that race, all get the
    /// first one's answer.
    pub fn link_dynamic(&self, method: MethodRef, pc: Pc) -> JResult<Linked> {
        if let Some(linked) = self.vm.sites.linked(method, pc) {
            return Ok(linked);
        }
        let linked = self.link_site(method, pc)?;
        Ok(*self.vm.sites.0.lock().entry((method, pc)).or_insert(linked))
    }

    fn link_site(&self, user: MethodRef, pc: Pc) -> JResult<Linked> {
        let linker = Linker { thread: self, user };
        match self.body(user)?.code.insns[pc.index()] {
            Insn::ConstMethodHandle { handle, .. } => {
                self.new_root(linker.handle(handle)?).map(Linked::Constant)
            }
            Insn::ConstMethodType { proto, .. } => self
                .new_root(linker.method_type(proto)?)
                .map(Linked::Constant),
            Insn::InvokePolymorphic { method, proto, .. } => {
                linker.polymorphic(method, proto).map(Linked::Call)
            }
            Insn::InvokeCustom { site, .. } => linker.custom(site).map(Linked::Call),
            ref other => unreachable!("{other:?} is not linked"),
        }
    }
}

struct Linker<'t> {
    thread: &'t Thread,
    user: MethodRef,
}

/// An argument for a method of `Sites`.
enum Argument<'a> {
    Int(i32),
    Text(&'a str),
    Object(&'a Local<'a>),
}

impl Linker<'_> {
    fn read<T>(
        &self,
        read: impl FnOnce(&'static dyn dex_format::unit::Unit) -> dex_format::Result<T>,
    ) -> JResult<T> {
        read(&*self.user.pool().unit).map_err(|error| self.thread.malformed(error))
    }

    /// Calls the one method of `Sites` with this name, on the user's class and these arguments.
    fn ask(&self, name: &str, arguments: &[Argument]) -> JResult<Ref> {
        let thread = self.thread;
        let sites = thread.load_class(thread.vm.boot_loader(), SITES)?;
        let method = sites
            .methods
            .iter()
            .find(|method| method.name == name)
            .expect("the core declares it");
        let text = |argument: &Argument| {
            if let Argument::Text(text) = argument {
                thread.new_string(text)
            } else {
                Ok(Ref::NULL)
            }
        };
        let texts = arguments
            .iter()
            .map(|argument| Ok(thread.root(text(argument)?)))
            .collect::<JResult<Vec<_>>>()?;
        let mut values = vec![Value::from(thread.mirror(self.user.class())?)];
        values.extend(
            arguments
                .iter()
                .zip(&texts)
                .map(|(argument, text)| match argument {
                    Argument::Int(value) => Value::from(*value),
                    Argument::Text(_) => text.value(),
                    Argument::Object(object) => object.value(),
                }),
        );
        Ok(thread.call(method, &values)?.object())
    }

    fn method_type(&self, proto: ProtoIdx) -> JResult<Ref> {
        self.ask(
            "methodType",
            &[Argument::Text(self.read(|unit| unit.signature(proto))?)],
        )
    }

    fn handle(&self, index: MethodHandleIdx) -> JResult<Ref> {
        use MethodHandleRef::*;
        let field = |kind, index| {
            self.read(|unit| unit.field(index))
                .map(|field| (kind, field.class, field.name, field.descriptor))
        };
        let method = |kind, index| {
            self.read(|unit| unit.method(index))
                .map(|method| (kind, method.class, method.name, method.signature))
        };
        // The kinds are numbered as in `MethodHandleInfo`.
        let (kind, owner, name, descriptor) = match self.read(|unit| unit.method_handle(index))? {
            InstanceGet(index) => field(1, index),
            StaticGet(index) => field(2, index),
            InstancePut(index) => field(3, index),
            StaticPut(index) => field(4, index),
            InvokeInstance(index) => method(5, index),
            InvokeStatic(index) => method(6, index),
            InvokeDirect(index) => method(7, index),
            InvokeConstructor(index) => method(8, index),
            InvokeInterface(index) => method(9, index),
        }?;
        let owner = self.thread.root(
            self.thread
                .mirror(self.thread.resolve_type(self.user, owner)?)?,
        );
        self.ask(
            "handle",
            &[
                Argument::Int(kind),
                Argument::Object(&owner),
                Argument::Text(name),
                Argument::Text(descriptor),
            ],
        )
    }

    /// Defines, beside the user's class, one whose only method has this signature.
    fn adapter(
        &self,
        signature: &str,
        site: &Local,
        write: impl FnOnce(&mut Writer),
    ) -> JResult<MethodRef> {
        let class = self.user.class();
        let name = format!(
            "{}$$Site{};",
            class.descriptor.trim_end_matches(';'),
            self.thread.vm.next_serial()
        );
        let mut adapter = Synthetic::new(name, flags::FINAL | flags::SYNTHETIC, OBJECT, &[]);
        adapter.add_method(
            "call",
            signature,
            flags::PRIVATE | flags::STATIC | flags::SYNTHETIC,
            write,
        );
        Ok(&adapter.define(self.thread, class.loader, site)?.methods[0])
    }

    fn polymorphic(&self, method: MethodIdx, proto: ProtoIdx) -> JResult<MethodRef> {
        let (thread, named) = (self.thread, self.read(|unit| unit.method(method))?);
        let (class, signature) = (
            thread.resolve_type(self.user, named.class)?,
            self.read(|unit| unit.signature(proto))?,
        );
        let is_polymorphic = class
            .declared_method(named.name, named.signature)
            .is_some_and(|method| method.is_native());
        if !is_polymorphic {
            return Err(thread.throw(
                "java/lang/NoSuchMethodError",
                format!("{class}->{} is not signature-polymorphic", named.name),
            ));
        }
        let letter = |descriptor: &str| {
            if Basic::of(descriptor) == Basic::Object {
                'L'
            } else {
                char::from(descriptor.as_bytes()[0])
            }
        };
        let erased: String = parameters(signature)
            .chain([return_type(signature)])
            .map(letter)
            .collect();
        let site = thread.root(self.ask(
            "polymorphic",
            &[named.name, signature, &erased].map(Argument::Text),
        )?);
        let shape = thread
            .memory
            .class_of(site.get())
            .field_named("fastShape")
            .map_or(0, |field| thread.memory.get_field(site.get(), field).int());
        let is_variable = class.descriptor == "Ljava/lang/invoke/VarHandle;";
        self.adapter(&format!("({class}{}", &signature[1..]), &site, |code| {
            if shape != 0 {
                adapter::direct_access(code, shape, Basic::of(return_type(signature)));
            }
            adapter::boxing(
                code,
                if is_variable { "access" } else { named.name },
                Some(class.descriptor),
            );
        })
    }

    fn custom(&self, index: CallSiteIdx) -> JResult<MethodRef> {
        let (thread, site) = (self.thread, self.read(|unit| unit.call_site(index))?);
        let (signature, bootstrap) = (
            self.read(|unit| unit.signature(site.proto))?,
            thread.root(self.handle(site.bootstrap)?),
        );
        let constants: Vec<&Constant> = [&Constant::Null; 3]
            .into_iter()
            .chain(&site.arguments)
            .collect();
        let args = thread.root(thread.new_object_array(
            thread.vm.known().object,
            constants,
            |constant| {
                match *constant {
                    Constant::String(index) => Ok(thread
                        .resolve_string(self.user.pool(), index)?
                        .get(thread.memory)),
                    Constant::Type(descriptor) => {
                        thread.mirror(thread.load_class(self.user.class().loader, descriptor)?)
                    }
                    Constant::MethodType(proto) => self.method_type(proto),
                    Constant::MethodHandle(index) => self.handle(index),
                    _ => crate::natives::reflect::boxed(thread, constant),
                }
            },
        )?);
        let arguments = [
            Argument::Text(site.name),
            Argument::Text(signature),
            Argument::Object(&bootstrap),
            Argument::Object(&args),
        ];
        let site = thread.root(self.ask("custom", &arguments)?);
        self.adapter(signature, &site, |code| {
            adapter::boxing(code, "invokeTarget", None)
        })
    }
}
