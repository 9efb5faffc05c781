//! Making the handles, method types and adapters that one method's instructions ask for. The core's
//! `Sites` does the part that is written in Java.

use dex_format::descriptor::return_type;
use dex_format::unit::{
    CallSiteIdx, Constant, MethodHandleIdx, MethodHandleSymbol, MethodIdx, ProtoIdx, Unit, flags,
};

use super::adapter::{self, AccessShape, SITES, VAR_HANDLE};
use super::invoker;
use crate::class::{Role, load, mirror, resolve};
use crate::execution::{call, throw};
use crate::generated::bodies::SyntheticBody;
use crate::generated::{OBJECT, Synthetic};
use crate::natives::reflect::boxed;
use crate::object::{arrays, strings};
use crate::{Basic, JResult, Local, MethodRef, Ref, Thread, Value};

pub(super) struct SiteLinker<'t> {
    pub thread: &'t Thread,
    /// The method whose instruction is being linked.
    pub user: MethodRef,
}

/// An argument for a method of `Sites`.
enum SiteArgument<'a> {
    Int(i32),
    Text(&'a str),
    Object(&'a Local<'a>),
}

impl SiteLinker<'_> {
    fn read<T>(&self, read: impl FnOnce(&'static dyn Unit) -> dex_format::Result<T>) -> JResult<T> {
        read(&*self.user.pool().unit).map_err(|error| throw::malformed(self.thread, error))
    }

    /// Calls the one method of `Sites` with this name, on the user's class and these arguments.
    fn ask(&self, name: &str, arguments: &[SiteArgument]) -> JResult<Ref> {
        let thread = self.thread;
        let sites = load::class(thread, thread.vm.boot_loader(), SITES)?;
        let method = sites.methods.iter().find(|method| method.name == name);
        let method = method.expect("the core declares it");
        // All that allocates comes first, so that no reference among the values is stale.
        let mut texts = Vec::new();
        for argument in arguments {
            let text = match argument {
                SiteArgument::Text(text) => strings::new(thread, text)?,
                _ => Ref::NULL,
            };
            texts.push(thread.root(text));
        }
        let mut values = vec![Value::from(mirror::of(thread, self.user.class())?)];
        for (argument, text) in arguments.iter().zip(&texts) {
            values.push(match argument {
                SiteArgument::Int(value) => Value::from(*value),
                SiteArgument::Text(_) => text.value(),
                SiteArgument::Object(object) => object.value(),
            });
        }
        Ok(call::method(thread, method, &values)?.object())
    }

    pub fn method_type(&self, proto: ProtoIdx) -> JResult<Ref> {
        let signature = self.read(|unit| unit.signature(proto))?;
        self.ask("methodType", &[SiteArgument::Text(signature)])
    }

    pub fn handle(&self, index: MethodHandleIdx) -> JResult<Ref> {
        use MethodHandleSymbol::*;
        let field = |kind, index| {
            let field = self.read(|unit| unit.field(index))?;
            JResult::Ok((kind, field.class, field.name, field.descriptor))
        };
        let method = |kind, index| {
            let method = self.read(|unit| unit.method(index))?;
            JResult::Ok((kind, method.class, method.name, method.signature))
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
        let owner = resolve::class(self.thread, self.user, owner)?;
        let owner = self.thread.root(mirror::of(self.thread, owner)?);
        let arguments = [
            SiteArgument::Int(kind),
            SiteArgument::Object(&owner),
            SiteArgument::Text(name),
            SiteArgument::Text(descriptor),
        ];
        self.ask("handle", &arguments)
    }

    /// Defines, beside the user's class, one whose only method has this signature.
    fn adapter(
        &self,
        signature: &str,
        site: &Local,
        write: impl FnOnce(&mut SyntheticBody),
    ) -> JResult<MethodRef> {
        let user = self.user.class();
        let stem = user.descriptor.trim_end_matches(';');
        let name = format!("{stem}$$Site{};", self.thread.vm.next_serial());
        let mut adapter = Synthetic::new(name, flags::FINAL | flags::SYNTHETIC, OBJECT, &[]);
        let flags = flags::PRIVATE | flags::STATIC | flags::SYNTHETIC;
        adapter.define_method("call", signature, flags, write);
        let class = adapter.define_as(Role::Adapter, self.thread, user.loader, site)?;
        Ok(&class.methods[0])
    }

    pub fn polymorphic(&self, method: MethodIdx, proto: ProtoIdx) -> JResult<MethodRef> {
        let thread = self.thread;
        let named = self.read(|unit| unit.method(method))?;
        let named_class = resolve::class(thread, self.user, named.class)?;
        let signature = self.read(|unit| unit.signature(proto))?;
        // The verifier has checked the names. A loader may still have given them another meaning.
        let found = named_class.find_method(named.name, named.signature);
        let Some(method) = found.filter(|method| method.is_native() && method.class().is_library())
        else {
            let message = format!("{named_class}->{} is not signature-polymorphic", named.name);
            return Err(throw::new(thread, "java/lang/NoSuchMethodError", message));
        };
        let receiver = method.class().descriptor;

        let erased = invoker::letters(signature);
        let arguments = [named.name, signature, &erased].map(SiteArgument::Text);
        let site = thread.root(self.ask("polymorphic", &arguments)?);
        let shape = self.access_shape(site.get());
        let finder = if receiver == VAR_HANDLE {
            "access"
        } else {
            named.name
        };
        let with_receiver = format!("({receiver}{}", &signature[1..]);
        self.adapter(&with_receiver, &site, |code| {
            if let Some(shape) = shape {
                // The library keeps its own handles in constants.
                if !self.user.class().is_library() {
                    adapter::prefer_first_variable(code);
                }
                adapter::direct_access(code, shape, Basic::of(return_type(signature)));
            }
            adapter::call_handle(code, finder, Some(receiver), self.calls_code());
        })
    }

    /// Whether the adapter is to call the code of a handle directly. A host that runs the user's
    /// instructions itself follows only the core's public methods.
    fn calls_code(&self) -> bool {
        !self.user.is_native()
    }

    /// The shape of a site that accesses a variable, if it can do so with no boxing.
    fn access_shape(&self, site: Ref) -> Option<AccessShape> {
        let memory = self.thread.memory;
        let field = memory.class_of(site).field_named("fastShape")?;
        let packed = memory.get_field(site, field).int();
        (packed != 0).then_some(AccessShape(packed))
    }

    pub fn custom(&self, index: CallSiteIdx) -> JResult<MethodRef> {
        let thread = self.thread;
        let site = self.read(|unit| unit.call_site(index))?;
        let signature = self.read(|unit| unit.signature(site.proto))?;
        let bootstrap = thread.root(self.handle(site.bootstrap)?);
        // `Sites` fills in the first three arguments of the bootstrap method.
        let mut constants = vec![&Constant::Null; 3];
        constants.extend(&site.arguments);
        let object = thread.vm.known().object;
        let args = arrays::of_objects(thread, object, constants, |constant| {
            self.constant(constant)
        })?;
        let args = thread.root(args);
        let arguments = [
            SiteArgument::Text(site.name),
            SiteArgument::Text(signature),
            SiteArgument::Object(&bootstrap),
            SiteArgument::Object(&args),
        ];
        let site = thread.root(self.ask("custom", &arguments)?);
        self.adapter(signature, &site, |code| {
            adapter::call_handle(code, "target", None, self.calls_code())
        })
    }

    /// An argument of a bootstrap method, as an object.
    fn constant(&self, constant: &Constant) -> JResult<Ref> {
        let thread = self.thread;
        match *constant {
            Constant::String(index) => {
                let cell = resolve::string(thread, self.user.pool(), index)?;
                Ok(cell.get(thread.memory))
            }
            Constant::Type(descriptor) => {
                let class = load::class(thread, self.user.class().loader, descriptor)?;
                mirror::of(thread, class)
            }
            Constant::MethodType(proto) => self.method_type(proto),
            Constant::MethodHandle(index) => self.handle(index),
            _ => boxed(thread, constant),
        }
    }
}
