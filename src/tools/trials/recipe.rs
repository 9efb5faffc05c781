//! How to make a value, written down so that any VM can make an equal one.

use std::fmt;
use std::rc::Rc;

use dex_format::descriptor::pretty;
use dex_runtime::class::{init, load, mirror};
use dex_runtime::heap::allocate;
use dex_runtime::{Basic, ClassRef, FieldRef, MethodRef, Ref, Thread};

use crate::error::Failure;
use crate::marshal::{self, Held};
use crate::tools::{Json, presentation};
use crate::{Error, Object, Value, invocation, lookup};

/// The characters shown of one string or array, and of a whole call.
const MAX_SHOWN_VALUE: usize = 120;
const MAX_SHOWN_CALL: usize = 1000;

/// A method or a field, named so that every VM of a session finds its own. The names belong to the
/// scout, which outlives all recipes.
#[derive(Clone, Copy)]
pub(super) struct MemberKey {
    class: &'static str,
    name: &'static str,
    /// A method's signature, or a field's type.
    ty: &'static str,
}

impl MemberKey {
    pub fn of_method(method: MethodRef) -> MemberKey {
        MemberKey {
            class: method.class().descriptor,
            name: method.name,
            ty: method.signature,
        }
    }

    pub fn of_field(field: FieldRef) -> MemberKey {
        MemberKey {
            class: field.class().descriptor,
            name: field.name,
            ty: field.descriptor,
        }
    }

    fn method(&self, thread: &Thread) -> Result<MethodRef, Failure> {
        let method = load(thread, self.class)?.declared_method(self.name, self.ty);
        method.ok_or_else(|| self.absent())
    }

    fn field(&self, thread: &Thread) -> Result<FieldRef, Failure> {
        let field = load(thread, self.class)?.find_field(self.name, self.ty);
        field.ok_or_else(|| self.absent())
    }

    fn absent(&self) -> Failure {
        Error::Lookup(format!("{} has no {}", self.class, self.name)).into()
    }
}

fn load(thread: &Thread, descriptor: &str) -> Result<ClassRef, Failure> {
    Ok(load::class(thread, lookup::loader(thread), descriptor)?)
}

pub(super) enum Recipe {
    /// Null, a primitive or its box, a string, or an array of primitives.
    Plain(Value),
    /// An array of references, with its descriptor.
    Array(&'static str, Vec<Rc<Recipe>>),
    /// The `Class` with this descriptor.
    Class(&'static str),
    /// The object in a static field.
    Static(MemberKey),
    /// The object that a constructor or a method returns.
    Made(RecipeCall),
    /// An object after some calls on it, such as those that fill a list. They may throw.
    Used(Rc<Recipe>, Vec<RecipeCall>),
    /// An instance of this class for a constructor to initialise.
    Blank(&'static str),
}

/// A call within a recipe.
pub(super) struct RecipeCall {
    pub method: MemberKey,
    pub args: Vec<Rc<Recipe>>,
}

impl Recipe {
    pub fn null() -> Rc<Recipe> {
        Rc::new(Recipe::Plain(Value::Null))
    }

    pub fn build(&self, thread: &Thread) -> Result<Value, Failure> {
        match self {
            Recipe::Plain(value) => Ok(value.clone()),
            Recipe::Array(descriptor, items) => {
                let items = Value::Array(build_all(thread, items)?);
                let array = marshal::write(thread, lookup::loader(thread), descriptor, &items)?;
                Ok(handle(thread, array.bits().object()))
            }
            Recipe::Class(descriptor) => Ok(handle(
                thread,
                mirror::of(thread, load(thread, descriptor)?)?,
            )),
            Recipe::Static(member) => marshal::read_static(thread, member.field(thread)?),
            Recipe::Made(step) => {
                let args = build_all(thread, &step.args)?;
                let made = invocation::invoke_for_bits(thread, step.method.method(thread)?, &args)?;
                Ok(handle(thread, made.object()))
            }
            Recipe::Used(object, steps) => {
                let object = object.build(thread)?;
                for step in steps {
                    step.apply(thread, &object)?;
                }
                Ok(object)
            }
            Recipe::Blank(descriptor) => {
                let class = load(thread, descriptor)?;
                init::ensure_initialised(thread, class)?;
                Ok(handle(thread, allocate::instance(thread, class)?))
            }
        }
    }
}

impl RecipeCall {
    fn apply(&self, thread: &Thread, receiver: &Value) -> Result<(), Failure> {
        let mut args = vec![receiver.clone()];
        args.extend(build_all(thread, &self.args)?);
        if invocation::invoke_for_bits(thread, self.method.method(thread)?, &args).is_err() {
            thread.take_exception();
        }
        // An abort is not an exception, and goes on unwinding.
        Ok(thread.poll()?)
    }
}

fn build_all(thread: &Thread, recipes: &[Rc<Recipe>]) -> Result<Vec<Value>, Failure> {
    recipes.iter().map(|recipe| recipe.build(thread)).collect()
}

fn handle(thread: &Thread, object: Ref) -> Value {
    if object.is_null() {
        Value::Null
    } else {
        Object::new(thread, object).into()
    }
}

/// One argument of the method that is examined.
pub(super) enum TrialArgument {
    Own(Rc<Recipe>),
    /// The very object that is passed at this earlier position, which has the same type.
    Alias(usize),
}

/// The arguments for one call, the receiver first.
pub(super) struct TrialInput(pub Vec<TrialArgument>);

impl TrialInput {
    /// Makes the arguments, each checked against its type.
    pub fn build<'t>(
        &self,
        thread: &'t Thread,
        method: MethodRef,
    ) -> Result<Vec<Held<'t>>, Failure> {
        let mut held: Vec<Held> = Vec::new();
        for (ty, operand) in marshal::argument_types(method).zip(&self.0) {
            held.push(match operand {
                TrialArgument::Own(recipe) => {
                    marshal::write(thread, method.class().loader, ty, &recipe.build(thread)?)?
                }
                TrialArgument::Alias(position) => {
                    Held::new(thread, Basic::Object, held[*position].bits())
                }
            });
        }
        // Neither engine checks a receiver for null once the method has been entered.
        if !method.is_static() && held[0].bits().object().is_null() {
            return Err(Error::Argument("the receiver is null".into()).into());
        }
        Ok(held)
    }

    /// The call, much as Java would write it.
    pub fn describe(&self, method: MethodRef) -> String {
        let receivers = usize::from(!method.is_static());
        let show = |operand: &TrialArgument| match *operand {
            TrialArgument::Own(ref recipe) => recipe.to_string(),
            TrialArgument::Alias(position) if position < receivers => "this".into(),
            TrialArgument::Alias(position) => format!("argument {}", position + 1 - receivers),
        };
        let mut args: Vec<String> = self.0.iter().map(show).collect();
        let owner = if method.is_static() {
            simple_name(method.class().descriptor)
        } else {
            args.remove(0)
        };
        let call = format!("{owner}.{}({})", method.name, args.join(", "));
        presentation::shortened(call, MAX_SHOWN_CALL)
    }
}

fn simple_name(descriptor: &str) -> String {
    crate::suggestions::without_package(&pretty(descriptor)).to_owned()
}

fn list(recipes: &[Rc<Recipe>]) -> String {
    let texts: Vec<String> = recipes.iter().map(ToString::to_string).collect();
    texts.join(", ")
}

impl fmt::Display for Recipe {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Recipe::Plain(value) => {
                let text = presentation::outline(value, Json::from).to_string();
                f.write_str(&presentation::shortened(text, MAX_SHOWN_VALUE))
            }
            Recipe::Array(_, items) => write!(f, "[{}]", list(items)),
            Recipe::Class(descriptor) => write!(f, "{}.class", simple_name(descriptor)),
            Recipe::Static(field) => write!(f, "{}.{}", simple_name(field.class), field.name),
            Recipe::Made(RecipeCall { method, args }) => match method.name {
                "<init>" => write!(f, "new {}({})", simple_name(method.class), list(args)),
                name => write!(f, "{}.{name}({})", simple_name(method.class), list(args)),
            },
            Recipe::Used(object, steps) => {
                write!(f, "{object} {{")?;
                for step in steps {
                    write!(f, " {}({});", step.method.name, list(&step.args))?;
                }
                f.write_str(" }")
            }
            Recipe::Blank(descriptor) => f.write_str(&simple_name(descriptor)),
        }
    }
}
