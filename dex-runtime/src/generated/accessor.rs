//! Accessors: the classes that the core's `MethodWriter` describes, each the code of one reflected
//! member or one kind of method handle.
//!
//! An accessor belongs to the boot loader, but names the classes and members of any loader. Its
//! pool is given those, so no loader is asked. It is verified like any other code, which is sound
//! because no name in it has two meanings.

use dex_format::Primitive;
use dex_format::assembler::{GrowingPool, NamedMethod, SizedReg, temporary};
use dex_format::descriptor::parameters;
use dex_format::ir::{Access, BinOp, Code, Cond, Handler, Insn, InvokeKind, Pc, Reg, Try, UnOp};
use dex_format::unit::{FieldIdx, MethodIdx, Unit, flags};

use super::bodies::{SyntheticBody, descriptor_of_letter};
use super::{OBJECT, Synthetic};
use crate::class::{Role, load, verify};
use crate::{ClassRef, FieldRef, JResult, MethodRef, Ref, Thread};

// The steps, as `MethodWriter` numbers them. Each is followed by its operands, any result first.
const GIVEN: i32 = 0;
const LITERAL: i32 = 1;
const TYPE: i32 = 2;
const CONVERT: i32 = 3;
const ALLOCATE: i32 = 4;
const USE: i32 = 5;
const NEW_ARRAY: i32 = 6;
const LENGTH: i32 = 7;
const GET_ELEMENT: i32 = 8;
const PUT_ELEMENT: i32 = 9;
const LABEL: i32 = 10;
const JUMP: i32 = 11;
const IF_ZERO: i32 = 12;
const IF_DIFFERENT: i32 = 13;
const UNLESS_INSTANCE: i32 = 14;
const PROTECT: i32 = 15;
const CATCH: i32 = 16;
const THROW: i32 = 17;
const RETURN: i32 = 18;

/// Stands for no variable, or no label.
const NONE: i32 = -1;
// The ways to use a member, besides reading a field and calling with dispatch.
const PUT: i32 = 1;
const EXACT: i32 = 3;

/// The register that no variable has.
const SCRATCH: Reg = Reg(0);
/// The code names classes under these without their being linked, and means the library's.
const RESERVED: [&str; 2] = ["Ljava/", "Ljdk/internal/"];

/// Something that a step names.
#[derive(Clone, Copy)]
pub(crate) enum Link {
    Class(ClassRef),
    Field(FieldRef),
    Method(MethodRef),
}

/// An accessor, as the core describes it.
pub(crate) struct Description {
    /// It declares the abstract method `call`.
    pub parent: ClassRef,
    /// The letter of each variable. The parameters come first.
    pub variables: String,
    /// The letter of each field.
    pub fields: String,
    pub steps: Vec<i32>,
    pub links: Vec<Link>,
}

impl Description {
    /// Defines the class; `None` if it would name two classes alike.
    pub fn define(&self, thread: &Thread) -> JResult<Option<ClassRef>> {
        let Some(named) = self.named_classes(thread)? else {
            return Ok(None);
        };
        let name = format!(
            "Ljdk/internal/reflect/Generated${};",
            thread.vm.next_serial()
        );
        let class_flags = flags::FINAL | flags::SYNTHETIC;
        let mut unit = Synthetic::new(name, class_flags, self.parent.descriptor, &[]);
        let declare = |letter| unit.declare_field(descriptor_of_letter(letter));
        let fields = self.fields.chars().map(declare).collect();

        let mut inherited = self.parent.methods.iter();
        let call = inherited.find(|method| method.name == "call");
        let signature = call.expect("the parent declares it").signature;
        let temporaries = 1 + self.variables.len();
        let translator = Translator {
            code: SyntheticBody::new(&mut unit, signature, false, temporaries),
            description: self,
            named: &named,
            fields,
            next_word: 0,
            labels: Vec::new(),
            branches: Vec::new(),
            protected: Vec::new(),
            members: Members::default(),
        };
        let (code, members) = translator.run();
        unit.add_code("call", signature, flags::PUBLIC, code);

        let role = Role::Accessor(named.into());
        let no_data = thread.root(Ref::NULL);
        let class = unit.define_as(role, thread, thread.vm.boot_loader(), &no_data)?;
        let call = &class.methods[0];
        for (index, field) in members.fields {
            call.pool().settle_field(index, field);
        }
        for (index, method) in members.methods {
            call.pool().settle_method(index, method);
        }
        verify::body(thread, call)?;
        Ok(Some(class))
    }

    /// The classes that the links name, with arrays reduced to their elements.
    fn named_classes(&self, thread: &Thread) -> JResult<Option<Vec<ClassRef>>> {
        let mut all = Vec::new();
        for &link in &self.links {
            match link {
                Link::Class(class) => all.push(class),
                Link::Field(field) => {
                    all.push(field.class());
                    all.push(load::class(thread, field.class().loader, field.descriptor)?);
                }
                Link::Method(method) => {
                    all.push(method.class());
                    for parameter in parameters(method.signature) {
                        all.push(load::class(thread, method.class().loader, parameter)?);
                    }
                }
            }
        }
        let mut named: Vec<ClassRef> = Vec::new();
        for mut class in all {
            while let Some(component) = class.component {
                class = component;
            }
            let is_reserved = RESERVED
                .iter()
                .any(|name| class.descriptor.starts_with(name));
            let namesake = named
                .iter()
                .find(|other| other.descriptor == class.descriptor);
            match namesake {
                _ if is_reserved && !class.is_library() => return Ok(None),
                Some(&other) if other != class => return Ok(None),
                Some(_) => {}
                None => named.push(class),
            }
        }
        Ok(Some(named))
    }
}

/// What the references in the pool mean.
#[derive(Default)]
struct Members {
    fields: Vec<(FieldIdx, FieldRef)>,
    methods: Vec<(MethodIdx, MethodRef)>,
}

#[derive(Clone, Copy)]
struct Variable {
    value: SizedReg,
    descriptor: &'static str,
}

struct Translator<'a> {
    code: SyntheticBody<'a>,
    description: &'a Description,
    named: &'a [ClassRef],
    fields: Vec<FieldIdx>,
    next_word: usize,
    /// Each label, and where it is.
    labels: Vec<(i32, Pc)>,
    /// Each branch, and the label that it leads to.
    branches: Vec<(Pc, i32)>,
    /// Where each run of instructions with one handler starts, and the label of that.
    protected: Vec<(Pc, i32)>,
    members: Members,
}

impl Translator<'_> {
    fn run(mut self) -> (Code, Members) {
        while self.next_word < self.description.steps.len() {
            self.step();
        }
        let place_of = |label: i32| {
            let found = self.labels.iter().find(|&&(own, _)| own == label);
            found.expect("every label is placed").1
        };
        for &(branch, label) in &self.branches {
            self.code.lead(branch, place_of(label));
        }
        let mut code = self.code.finish();
        for &[(start, label), (end, _)] in self.protected.array_windows() {
            if label != NONE && start < end {
                let target = place_of(label);
                let handlers = [Handler { ty: None, target }].into();
                code.tries.push(Try {
                    start,
                    end,
                    handlers,
                });
            }
        }
        (code, self.members)
    }

    fn word(&mut self) -> i32 {
        self.next_word += 1;
        self.description.steps[self.next_word - 1]
    }

    fn optional_variable(&mut self) -> Option<Variable> {
        let index = usize::try_from(self.word()).ok()?;
        let letter = self.description.variables.as_bytes()[index];
        let descriptor = descriptor_of_letter(letter.into());
        // The first argument is the accessor itself.
        let parameter = self.code.arguments.get(1 + index).copied();
        let value = parameter.unwrap_or(SizedReg::of_type(temporary(1 + index), descriptor));
        Some(Variable { value, descriptor })
    }

    fn variable(&mut self) -> Variable {
        self.optional_variable().expect("the step has a variable")
    }

    fn register(&mut self) -> Reg {
        self.variable().value.reg
    }

    fn link(&mut self) -> Link {
        let index = self.word();
        self.description.links[index as usize]
    }

    fn class(&mut self) -> &'static str {
        match self.link() {
            Link::Class(class) => class.descriptor,
            _ => unreachable!("the step names a class"),
        }
    }

    fn step(&mut self) {
        match self.word() {
            GIVEN => {
                let result = self.variable();
                let position = self.word();
                let this = self.code.arguments[0].reg;
                let field = self.fields[position as usize];
                self.code
                    .get(this, field, result.descriptor, result.value.reg);
            }
            LITERAL => {
                let dst = self.register();
                let value = self.word();
                self.code.int(value, dst);
            }
            TYPE => {
                let dst = self.register();
                let class = self.class();
                self.code.class(class, dst);
            }
            CONVERT => {
                let result = self.variable();
                let source = self.variable();
                self.convert(source, result);
            }
            ALLOCATE => {
                let dst = self.register();
                let class = self.class();
                self.code.new_instance(class, dst);
            }
            USE => self.use_member(),
            step @ (NEW_ARRAY | LENGTH | GET_ELEMENT | PUT_ELEMENT) => self.array_step(step),
            step @ (JUMP | IF_ZERO | IF_DIFFERENT | UNLESS_INSTANCE) => self.branch(step),
            LABEL => {
                let label = self.word();
                self.labels.push((label, self.code.next_pc()));
            }
            PROTECT => {
                let label = self.word();
                self.protected.push((self.code.next_pc(), label));
            }
            CATCH => {
                let dst = self.register();
                self.code.emit(Insn::MoveException { dst });
            }
            THROW => {
                let exception = self.register();
                self.code.cast(exception, OBJECT, "Ljava/lang/Throwable;");
                self.code.emit(Insn::Throw { exception });
            }
            RETURN => match self.optional_variable() {
                Some(result) => self.code.leave(result.value),
                None => self.code.emit(Insn::ReturnVoid),
            },
            other => unreachable!("the core writes no step {other}"),
        }
    }

    fn convert(&mut self, source: Variable, result: Variable) {
        let dst = result.value.reg;
        let mut from = source.descriptor;
        if let (OBJECT, Some(primitive)) = (from, Primitive::of(result.descriptor)) {
            from = primitive.box_class;
            self.code.cast(source.value.reg, OBJECT, from);
        }
        let converted = self
            .code
            .convert(source.value, from, result.descriptor, dst);
        let src = converted.reg;
        let is_cast = source.descriptor != OBJECT && source.descriptor != result.descriptor;
        let narrowed = |op| Insn::Unary { op, dst, src };
        self.code.emit(match result.descriptor {
            "B" if is_cast => narrowed(UnOp::IntToByte),
            "C" if is_cast => narrowed(UnOp::IntToChar),
            "S" if is_cast => narrowed(UnOp::IntToShort),
            "Z" if is_cast => Insn::BinaryLit {
                op: BinOp::And,
                dst,
                a: src,
                literal: 1,
            },
            _ if src == dst => return,
            _ => Insn::Move {
                width: converted.width,
                dst,
                src,
            },
        });
    }

    /// Gives an object the type that the verifier needs. Any object passes for an interface, which
    /// a handle that casts explicitly relies on.
    fn cast(&mut self, value: SizedReg, wanted: &str) {
        let is_it = |class: &&ClassRef| class.descriptor == wanted;
        let named = self.named.iter().find(is_it);
        if wanted.len() > 1 && !named.is_some_and(|class| class.is_interface()) {
            self.code.cast(value.reg, OBJECT, wanted);
        }
    }

    fn use_member(&mut self) {
        let result = self.optional_variable();
        let dst = result.map_or(SCRATCH, |result| result.value.reg);
        let way = self.word();
        let member = self.link();
        let count = self.word();
        let args: Vec<SizedReg> = (0..count).map(|_| self.variable().value).collect();
        match member {
            Link::Field(field) => self.use_field(field, way == PUT, &args, dst),
            Link::Method(method) => self.call(method, way == EXACT, &args, dst),
            Link::Class(_) => unreachable!("the step names a member"),
        }
    }

    fn use_field(&mut self, field: FieldRef, writes: bool, args: &[SizedReg], dst: Reg) {
        let owner = field.class().descriptor;
        let receiver = (!field.is_static()).then_some(owner);
        for (&value, wanted) in args
            .iter()
            .zip(receiver.into_iter().chain([field.descriptor]))
        {
            self.cast(value, wanted);
        }
        let class = self.code.pool.add_type(owner);
        let index = self
            .code
            .pool
            .add_field(class, field.name, field.descriptor);
        self.members.fields.push((index, field));
        let access = Access::of(field.descriptor);
        self.code.emit(match (writes, args) {
            (false, []) => Insn::StaticGet {
                access,
                dst,
                field: index,
            },
            (false, [object, ..]) => Insn::InstanceGet {
                access,
                dst,
                object: object.reg,
                field: index,
            },
            (true, [object, value]) => Insn::InstancePut {
                access,
                src: value.reg,
                object: object.reg,
                field: index,
            },
            (true, _) => Insn::StaticPut {
                access,
                src: args[0].reg,
                field: index,
            },
        });
    }

    fn call(&mut self, method: MethodRef, is_exact: bool, args: &[SizedReg], dst: Reg) {
        let owner = method.class();
        let first = usize::from(!method.is_static());
        if !method.is_static() && !method.is_constructor() {
            self.cast(args[0], owner.descriptor);
        }
        for (&value, wanted) in args[first..].iter().zip(parameters(method.signature)) {
            self.cast(value, wanted);
        }
        let kind = if method.is_static() {
            InvokeKind::Static
        } else if is_exact || !method.is_virtual() {
            InvokeKind::Direct
        } else if owner.is_interface() {
            InvokeKind::Interface
        } else {
            InvokeKind::Virtual
        };
        let index = MethodIdx(self.code.pool.sizes().methods);
        self.members.methods.push((index, method));
        let named = NamedMethod::new(owner.descriptor, method.name, method.signature);
        self.code.call(kind, named, args, dst);
    }

    fn array_step(&mut self, step: i32) {
        let value = self.register();
        let class = self.class();
        if step == NEW_ARRAY {
            let count = self.word();
            let length = self.code.int(count, SCRATCH).reg;
            let ty = self.code.pool.add_type(class);
            let dst = value;
            return self.code.emit(Insn::NewArray { dst, length, ty });
        }
        let array = self.register();
        self.code.cast(array, OBJECT, class);
        if step == LENGTH {
            return self.code.emit(Insn::ArrayLength { dst: value, array });
        }
        let position = self.word();
        let index = self.code.int(position, SCRATCH).reg;
        let access = Access::of(&class[1..]);
        self.code.emit(match step {
            GET_ELEMENT => Insn::ArrayGet {
                access,
                dst: value,
                array,
                index,
            },
            _ => Insn::ArrayPut {
                access,
                src: value,
                array,
                index,
            },
        });
    }

    fn branch(&mut self, step: i32) {
        let label = self.word();
        let branch = match step {
            JUMP => self.code.jump(),
            IF_ZERO => {
                let tested = self.register();
                self.code.branch_zero(Cond::Eq, tested)
            }
            IF_DIFFERENT => {
                let left = self.register();
                let right = self.register();
                self.code.branch(Cond::Ne, left, right)
            }
            _ => {
                let object = self.register();
                let class = self.class();
                self.code.instance_of(object, class, SCRATCH);
                self.code.branch_zero(Cond::Eq, SCRATCH)
            }
        };
        self.branches.push((branch, label));
    }
}
